import type { IncomingHttpHeaders } from 'node:http';
import { fromHex } from '../../../shared/bytes.ts';
import { encodeGtv } from '../../postchain/gtv/encode.ts';
import { toJson } from '../../postchain/gtv/json.ts';
import { type GtvInput, toGtv } from '../../postchain/gtv/value.ts';
import type { Chain } from '../chain/chain.ts';
import { refuse } from '../chain/http-error.ts';
import { isHex } from '../dapp/types.ts';
import type { Network } from '../network/network.ts';

export const BINARY = 'application/octet-stream';

export interface Request {
  network: Network;
  /** What stands in the path for each `:name` of the route. */
  path: Record<string, string>;
  search: URLSearchParams;
  headers: IncomingHttpHeaders;
  body: Uint8Array;
}

export interface Reply {
  status?: number;
  type?: string;
  body?: string | Uint8Array;
}

/** By method and path, as in `GET /tx/:chain/:rid`. The first that matches answers. */
export type Routes = Record<string, (request: Request) => Reply>;

export function json(value: GtvInput): Reply {
  return { type: 'application/json; charset=utf-8', body: toJson(toGtv(value)) };
}

export function binary(value: GtvInput): Reply {
  return { type: BINARY, body: encodeGtv(value) };
}

export function wantsBinary({ headers }: Pick<Request, 'headers'>): boolean {
  return headers.accept?.includes(BINARY) ?? false;
}

export function mediaType({ headers }: Request): string | undefined {
  return headers['content-type']?.split(';')[0]?.trim().toLowerCase();
}

/** The chain that the path names, by its RID or as `iid_N`. */
export function chainOf({ network, path }: Request): Chain {
  const chain = chainNamed(path.chain ?? '', network.chains);
  if (chain.definition.role?.endsWith('anchoring')) network.anchorAll();
  chain.catchUp();
  return chain;
}

function chainNamed(named: string, chains: Chain[]): Chain {
  const iid = /^iid_(\d+)$/.exec(named)?.[1];
  if (iid) {
    return (
      chains.find(({ definition }) => definition.iid === Number(iid)) ??
      refuse(404, `Can't find blockchain with chain Iid: ${iid} in DB. Did you add this BC to the node?`)
    );
  }
  if (!isHex(named)) refuse(400, "path 'blockchainRid' must be string");
  if (named.length !== 64) {
    refuse(400, `Wrong size of Blockchain RID, was ${named.length / 2} should be 32 (64 characters)`);
  }
  const rid = named.toUpperCase();
  return (
    chains.find(({ definition }) => definition.rid === rid) ??
    refuse(404, `Can't find blockchain with blockchainRID: ${rid}`)
  );
}

export function ridIn({ path }: Request, name: string): Uint8Array {
  const rid = path[name] ?? '';
  return rid.length === 64 && isHex(rid) ? fromHex(rid) : refuse(400, `path '${name}' must be string`);
}

export function numberIn({ search }: Request, name: string): number | undefined {
  const given = search.get(name);
  if (given === null) return undefined;
  if (!/^\d{1,19}$/.test(given)) refuse(400, `query '${name}' must be integer`);
  return Math.min(Number(given), Number.MAX_SAFE_INTEGER);
}
