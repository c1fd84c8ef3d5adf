import { hash } from 'node:crypto';
import { ChainRid } from '../../../shared/ids.ts';
import { visible } from '../../../shared/text.ts';
import { QueryFailedError, QueryNotFoundError } from '../errors.ts';
import { encodeGtv } from '../gtv/encode.ts';
import type { Gtv, GtvInput } from '../gtv/value.ts';
import { type Call, complaint, malformed, readGtv, statusError } from './reply.ts';

export type QueryArgs = { readonly [name: string]: GtvInput };

export function queryCall(
  chain: ChainRid,
  name: string,
  args: QueryArgs,
): Call<{ node: string; value: Gtv }> {
  return {
    path: `/query_gtv/${chain}`,
    body: encodeGtv([name, args]),
    read(reply) {
      const refusal = reply.status === 400 ? complaint(reply) : undefined;
      if (!refusal) return { node: reply.node, value: readGtv(reply) };
      // Older nodes give no code.
      const isUnknown =
        refusal.code === 'QUERY_NOT_FOUND' || /^(QUERY_NOT_FOUND|Unknown query)/.test(refusal.words);
      throw new (isUnknown ? QueryNotFoundError : QueryFailedError)(visible(name), {
        nodeWords: refusal.words,
      });
    },
    ballot: (_, reply) => hash('sha256', reply.body),
  };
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
    ballot: String,
  };
}
