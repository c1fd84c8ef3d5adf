import { hash } from 'node:crypto';
import { toHex } from '../../shared/bytes.ts';
import { decodeHeader } from './block.ts';
import type { ChainClient } from './client.ts';
import { encodeGtv } from './gtv/encode.ts';
import type { Cancellable } from './options.ts';

/** Changes when the chain's configuration does. */
export interface Fingerprint {
  hash: string;
  /** A header is cheap to ask for again. A configuration holds all of the dapp's source. */
  source: 'header' | 'configuration';
  /** That of the last block, by which the answer of a node that is behind can be told. Null before the first. */
  height: number | null;
}

export async function configurationFingerprint(
  client: ChainClient,
  { signal }: Cancellable = {},
): Promise<Fingerprint> {
  const [block] = await client.blocks({ limit: 1, signal });
  const height = block?.height ?? null;
  const stated = block && decodeHeader(block.header).extra.config_hash;
  if (stated instanceof Uint8Array) return { hash: toHex(stated), source: 'header', height };
  const configuration = encodeGtv(await client.configuration({ signal }));
  return { hash: toHex(hash('sha256', configuration, 'buffer')), source: 'configuration', height };
}
