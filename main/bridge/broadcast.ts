import { on } from 'node:events';
import * as z from 'zod';
import type { Results } from '../../shared/bridge.ts';
import { LOCAL_SET, Scope } from '../../shared/contract/relays.ts';
import { hexBytes } from '../postchain/rest/fields.ts';
import type { AppRequest } from './app-request.ts';
import { checkMayBroadcast } from './grant.ts';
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
export async function broadcast(input: unknown, appRequest: AppRequest): Promise<Results['broadcast']> {
  checkMayBroadcast(appRequest.app);
  const { relays, store } = appRequest.deps;
  const request = parsed(Request, input);

  const set = request.relays ?? (await relays.sets.views())[0]?.id ?? LOCAL_SET;
  const given = request.records.map(({ scope, data, public: isPublic }) => ({
    scope,
    data,
    isPublic,
    title: null,
  }));
  const prepared = await relays.prepareForApp(set, given);
  await appRequest.approval(prepared);

  const batchId = prepared.id;
  const ended = await appRequest.outcome<Results['broadcast']>(
    (signal) => on(relays.outbox, 'ended', { signal }),
    async () => {
      const { receipt, stage, cause } = (await store.broadcasts.get(batchId)) ?? {};
      if (receipt) return { batchId, state: 'committed', receipt };
      return stage === 'failed' ? { batchId, state: 'failed', message: cause?.message ?? '' } : undefined;
    },
  );
  return ended ?? { batchId, state: 'unknown' };
}
