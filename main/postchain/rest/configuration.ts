import { hash } from 'node:crypto';
import * as z from 'zod/mini';
import type { ChainRid } from '../../../shared/ids.ts';
import { RequestRefusedError } from '../errors.ts';
import type { GtvDict } from '../gtv/value.ts';
import { dict } from '../shapes.ts';
import { natural, queryString } from './fields.ts';
import { type Call, lacksRoute, malformed, parseReply, readGtv, readJson } from './reply.ts';

/** A chain with an update every day reaches this after five years. It ends a walk that a node would make endless. */
const MAX_UPDATES = 2000;

/** Null from a node that lacks the route. */
export function configurationCall(chain: ChainRid, height?: number): Call<GtvDict | null> {
  return {
    path: `/config/${chain}${queryString({ height })}`,
    wantsGtv: true,
    read: (reply) => (lacksRoute(reply) ? null : parseReply(reply.node, readGtv(reply), dict)),
    voteKey: (_, reply) => hash('sha256', reply.body),
    mayBeStale: (configuration) => configuration === null,
  };
}

const features = z.object({ merkle_hash_version: z._default(z.int(), 1) });

/** Null from a node that lacks the route. Such a node is older than version 2, but others may not be. */
export function hashVersionCall(chain: ChainRid, height?: number): Call<number | null> {
  return {
    path: `/config/${chain}/features${queryString({ height })}`,
    read: (reply) => (lacksRoute(reply) ? null : readJson(reply, features).merkle_hash_version),
    voteKey: (version) => String(version ?? 1),
    mayBeStale: (version) => version === null,
  };
}

/**
 * What holds at a height, or now. A stand-alone node finds a configuration only by the height at which it
 * begins, so there the updates are followed from the first configuration on.
 */
export async function readAtHeight<T>(
  run: <Answer>(call: Call<Answer>) => Promise<Answer>,
  callAt: (chain: ChainRid, height?: number) => Call<T>,
  chain: ChainRid,
  height?: number,
): Promise<T> {
  try {
    return await run(callAt(chain, height));
  } catch (error) {
    const isNotFound =
      error instanceof RequestRefusedError && /find configuration/i.test(error.nodeWords ?? '');
    if (!isNotFound || !height) throw error;
  }
  for (let start = 0, updates = 0; ; updates++) {
    const next = await run(nextHeightCall(chain, start, updates));
    if (next === null || next > height) return run(callAt(chain, start));
    start = next;
  }
}

/** Where the configuration after that of `height` begins. Null if none does. */
function nextHeightCall(chain: ChainRid, height: number, updatesSoFar: number): Call<number | null> {
  const later = natural.check(z.refine((next) => next > height, 'must be a later height'));
  return {
    path: `/config/${chain}/next_height${queryString({ height })}`,
    read(reply) {
      if (updatesSoFar > MAX_UPDATES) throw malformed(reply, `it names more than ${MAX_UPDATES} updates`);
      return readJson(reply, z.nullable(z.object({ blockHeight: later })))?.blockHeight ?? null;
    },
    voteKey: String,
  };
}
