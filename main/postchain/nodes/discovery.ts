import * as z from 'zod/mini';
import { fromHex } from '../../../shared/bytes.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import { UnknownChainError, WrongNetworkError } from '../errors.ts';
import { chainRidCall, queryCall } from '../rest/chain.ts';
import { parseReply } from '../rest/reply.ts';
import type { Pool } from './pool.ts';
import { mayLeadTo, toNodeUrl } from './url.ts';

const MAX_URL_LENGTH = 2048;
/** A vote asks them all at once. */
const MAX_NODES = 100;

/** A network's directory is chain 0 on its system nodes. A node that names another than the pinned one fails. */
export function findDirectory(system: Pool, pinned?: ChainRid, signal?: AbortSignal): Promise<ChainRid> {
  const call = chainRidCall(0);
  const read: typeof call.read = (reply) => {
    const found = call.read(reply);
    if (pinned && found !== pinned) throw new WrongNetworkError(reply.node, found);
    return found;
  };
  return system.run({ ...call, read }, signal);
}

export async function discoverNodes(
  system: Pool,
  directory: ChainRid,
  chain: ChainRid,
  { byMajority, signal }: { byMajority?: boolean | undefined; signal?: AbortSignal | undefined },
): Promise<string[]> {
  const call = queryCall(directory, 'cm_get_blockchain_api_urls', { blockchain_rid: fromHex(chain) });
  const { node, value } = await system.run({ ...call, byMajority }, signal);
  const listed = parseReply(node, value, z.array(z.string())).flatMap(usable);
  const nodes = listed.filter((url) => mayLeadTo(node, url));
  if (nodes.length === 0) throw new UnknownChainError(node);
  return [...new Set(nodes)].slice(0, MAX_NODES);
}

/** One provider's mistyped address must not hide the others. */
function usable(url: string): string[] {
  try {
    return url.length > MAX_URL_LENGTH ? [] : [toNodeUrl(url)];
  } catch {
    return [];
  }
}
