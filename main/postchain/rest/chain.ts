import { hash } from 'node:crypto';
import * as z from 'zod/mini';
import { BlockRid, ChainRid } from '../../../shared/ids.ts';
import { visible } from '../../../shared/text.ts';
import { NoBlockYetError, QueryFailedError, QueryNotFoundError } from '../errors.ts';
import { encodeGtv } from '../gtv/encode.ts';
import { toJson } from '../gtv/json.ts';
import { type Gtv, type GtvInput, InvalidGtvValueError, isDict, toGtv } from '../gtv/value.ts';
import type { Reply } from './exchange.ts';
import {
  type Call,
  lacksRoute,
  malformed,
  parseReply,
  readErrorBody,
  readExactJson,
  readGtv,
  statusError,
} from './reply.ts';

export type QueryArgs = { readonly [name: string]: GtvInput };

type Answer = { node: string; value: Gtv };

/** Older nodes take a query as JSON only, and answer with hex text for bytes. */
export function queryCall(chain: ChainRid, name: string, args: QueryArgs): Call<Answer> {
  const callTo = (
    route: string,
    body: Uint8Array | string,
    valueIn: (reply: Reply) => Gtv,
  ): Call<Answer> => ({
    path: `/${route}/${chain}`,
    body,
    queryName: name,
    read(reply) {
      const refusal = reply.status === 400 ? readErrorBody(reply) : undefined;
      if (!refusal) return { node: reply.node, value: valueIn(reply) };
      // Older nodes give no code.
      const isUnknown =
        refusal.code === 'QUERY_NOT_FOUND' || /^(QUERY_NOT_FOUND|Unknown query)/.test(refusal.words);
      throw new (isUnknown ? QueryNotFoundError : QueryFailedError)(visible(name), {
        nodeWords: refusal.words,
      });
    },
    voteKey: (_, reply) => hash('sha256', reply.body),
  });
  return {
    ...callTo('query_gtv', encodeGtv([name, args]), readGtv),
    older: { isNeeded: lacksRoute, call: () => callTo('query', jsonQuery(name, args), readExactJson) },
  };
}

function jsonQuery(type: string, args: QueryArgs): string {
  if (!Object.hasOwn(args, 'type')) return toJson(toGtv({ ...args, type }));
  throw new InvalidGtvValueError(
    'This node takes queries as JSON only, where no argument can be named "type".',
  );
}

export interface LastBlock {
  rid: BlockRid;
  height: number;
  timestamp: number;
}

const lastBlockInfo = z.object({ blockRID: BlockRid, height: z.int(), timestamp: z.int() });

export function lastBlockCall(
  chain: ChainRid,
  note: (node: string, height: number) => void,
): Call<LastBlock> {
  const reading = ({ path, body, read, older }: Call<Answer>): Call<LastBlock> => ({
    path,
    body,
    read(reply) {
      const { value } = read(reply);
      if (isDict(value) && value.height === -1) throw new NoBlockYetError(reply.node);
      const { blockRID, height, timestamp } = parseReply(reply.node, value, lastBlockInfo);
      note(reply.node, height);
      return { rid: blockRID, height, timestamp };
    },
    voteKey: (block) => JSON.stringify(block),
    older: older && { ...older, call: () => reading(older.call()) },
  });
  return reading(queryCall(chain, 'last_block_info', {}));
}

export function chainRidCall(iid: number): Call<ChainRid> {
  return {
    path: `/brid/iid_${iid}`,
    read(reply) {
      if (reply.status !== 200) throw statusError(reply);
      const rid = ChainRid.safeParse(reply.body.toString().trim());
      if (!rid.success) throw malformed(reply, "it is not a chain's RID");
      return rid.data;
    },
    voteKey: String,
  };
}
