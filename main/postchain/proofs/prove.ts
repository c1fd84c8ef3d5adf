import * as z from 'zod/mini';
import { TxRid } from '../../../shared/ids.ts';
import type { ChainClient } from '../client.ts';
import type { Directory } from '../directory.ts';
import { NodeError } from '../errors.ts';
import type { GtvDict } from '../gtv/value.ts';
import { askEach } from '../nodes/each.ts';
import { type Cancellable, type RidInput, toRid } from '../options.ts';
import { bytes } from '../shapes.ts';
import { InvalidProofError } from './errors.ts';
import { decodeProof, type InclusionProof, type ProvenTransaction, verifyProof } from './verify.ts';

export interface ProveOptions extends Cancellable {
  /** Names the chain's signers. Without one, the chain's own nodes do, and so vouch for themselves. */
  directory?: Directory | undefined;
}

/** Fetches a transaction and its proof, and verifies them. Null if the transaction is in no block. */
export async function proveTransaction(
  client: ChainClient,
  input: RidInput,
  { directory, signal }: ProveOptions = {},
): Promise<ProvenTransaction | null> {
  const rid = toRid(TxRid, input);
  return proveBy(client, rid, { signal }, async (evidence) => {
    const { height, extra } = decodeProof(evidence.proof).header;
    const [signers, hashVersion] = await Promise.all([
      directory
        ? directory.signers(client.chainRid, height, { signal })
        : configuredSigners(client, height, signal),
      'merkle_hash_version' in extra ? undefined : client.hashVersion({ height, signal }),
    ]);
    return verifyProof({ ...evidence, signers, hashVersion });
  });
}

export type Evidence = Pick<InclusionProof, 'chainRid' | 'data' | 'proof'>;

/**
 * Fetches evidence until `verify` takes some. One node's bad proof must not hide another's good one. The caller's `copy`
 * of the transaction serves where a node gives a proof but not the bytes, as behind a cache.
 */
export async function proveBy(
  client: ChainClient,
  rid: TxRid,
  { signal, copy }: Cancellable & { copy?: Uint8Array | undefined },
  verify: (evidence: Evidence) => Promise<ProvenTransaction>,
): Promise<ProvenTransaction | null> {
  const proveFrom = async (source: ChainClient) => {
    const [proof, info] = await Promise.allSettled([
      source.confirmationProof(rid, { signal }),
      source.transactionInfo(rid, { signal }),
    ]);
    if (proof.status === 'rejected') throw proof.reason;
    if (!proof.value) return null;
    if (info.status === 'rejected') throw info.reason;
    const data = info.value?.data ?? copy;
    const proven = data ? await verify({ chainRid: client.chainRid, data, proof: proof.value }) : null;
    if (proven && proven.rid !== rid) throw new InvalidProofError('it is of another transaction');
    return proven;
  };

  try {
    return await proveFrom(client);
  } catch (error) {
    const hasNoOther =
      client.settings.strategy === 'single-endpoint' || (await client.nodes({ signal })).length === 1;
    if (error instanceof NodeError || hasNoOther) throw error;
    const proven = (await askEach(client, proveFrom, Boolean)).answers.find(Boolean);
    if (proven) return proven;
    throw error;
  }
}

export async function configuredSigners(client: ChainClient, height: number, signal?: AbortSignal) {
  const signers = signersIn(await client.configuration({ height, signal }));
  if (signers) return signers;
  throw new InvalidProofError("the chain's configuration names no signers");
}

export function signersIn(configuration: GtvDict | null): Uint8Array[] | undefined {
  return z.array(bytes).check(z.minLength(1)).safeParse(configuration?.signers).data;
}
