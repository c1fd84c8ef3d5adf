import { hash } from 'node:crypto';
import * as z from 'zod';
import type { ChainRid } from '../../../shared/ids.ts';
import type { GtvDict } from '../gtv/value.ts';
import { dict } from '../shapes.ts';
import { queryString } from './fields.ts';
import { type Call, lacksRoute, parseReply, readGtv, readJson } from './reply.ts';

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

const features = z.object({ merkle_hash_version: z.int().default(1) });

/** Null from a node that lacks the route. Such a node is older than version 2, but others may not be. */
export function hashVersionCall(chain: ChainRid, height?: number): Call<number | null> {
  return {
    path: `/config/${chain}/features${queryString({ height })}`,
    read: (reply) => (lacksRoute(reply) ? null : readJson(reply, features).merkle_hash_version),
    voteKey: (version) => String(version ?? 1),
    mayBeStale: (version) => version === null,
  };
}
