import { on } from 'node:events';
import * as z from 'zod';
import type { Results } from '../../shared/bridge.ts';
import { LOCAL_SET, Scope } from '../../shared/contract/relays.ts';
import { hexBytes } from '../postchain/rest/fields.ts';
import type { Asking } from './asking.ts';
import { parsed } from './input.ts';

/** More than a person can review. */
const MAX_RECORDS = 200;

const Request = z.object({
  relays: z.string().optional(),
  records: z
    .array(z.object({ scope: Scope, data: hexBytes, public: z.boolean().default(false) }))
    .max(MAX_RECORDS),
});

/** A paired app's batch. `relays` is a set's chain id, and the wallet's first set if it is left out. */
export async function broadcastForApp(input: unknown, asking: Asking): Promise<Results['broadcast']> {
  const { records, store } = asking.deps;
  const request = parsed(Request, input);

  const set = request.relays ?? (await records.sets.views())[0]?.id ?? LOCAL_SET;
  const given = request.records.map(({ scope, data, public: isPublic }) => ({
    scope,
    data,
    isPublic,
    title: null,
  }));
  const prepared = await records.prepareForApp(set, given);
  await asking.approval(prepared);

  const batchId = prepared.id;
  const ended = await asking.outcome<Results['broadcast']>(
    (signal) => on(records.outbox, 'ended', { signal }),
    async () => {
      const { receipt, stage, cause } = (await store.broadcasts.get(batchId)) ?? {};
      if (receipt) return { batchId, state: 'committed', receipt };
      return stage === 'failed' ? { batchId, state: 'failed', message: cause?.message ?? '' } : undefined;
    },
  );
  return ended ?? { batchId, state: 'unknown' };
}
