import * as z from 'zod';
import { LOCAL_SET, Scope } from '../../../shared/contract/relays.ts';
import { pause } from '../../postchain/nodes/waiting.ts';
import { hexBytes } from '../../postchain/rest/fields.ts';
import { describeMismatch } from '../../postchain/shapes.ts';
import type { Approvable } from '../../signing/approvals.ts';
import type { Parts } from '../parts.ts';
import { RecordError } from './records.ts';

/** More than a person can review. */
const MAX_RECORDS = 200;
const CONFIRMATION_MS = 90_000;
const LOOK_EVERY_MS = 100;

const Request = z.object({
  relays: z.string().optional(),
  records: z
    .array(z.object({ scope: Scope, data: hexBytes, public: z.boolean().default(false) }))
    .max(MAX_RECORDS),
});

/** An `unknown` batch may still commit, and the wallet keeps following it. */
export type AppBroadcast = { batchId: string } & (
  | { state: 'committed'; receipt: string }
  | { state: 'failed'; message: string }
  | { state: 'unknown' }
);

/**
 * A paired app's batch. `relays` is a set's chain id, and the wallet's first set if it is left out. `approval` puts
 * the batch before the user and ends once it is carried out. The signal ends only the wait for an unlock.
 */
export async function broadcastForApp(
  { records, store, custody, host: { clock } }: Parts,
  input: unknown,
  { approval, signal }: { approval(approvable: Approvable): Promise<unknown>; signal: AbortSignal },
): Promise<AppBroadcast> {
  const { data: request, error } = Request.safeParse(input);
  if (!request) throw new RecordError(`The request is not well formed: ${describeMismatch(error)}.`);
  while (custody.isLocked) await pause(clock, LOOK_EVERY_MS, signal).catch(() => signal.throwIfAborted());

  const set = request.relays ?? (await records.sets.views())[0]?.id ?? LOCAL_SET;
  const given = request.records.map(({ scope, data, public: isPublic }) => ({
    scope,
    data,
    isPublic,
    title: null,
  }));
  const prepared = await records.prepareWrite(set, given);
  await approval(prepared);

  const batchId = prepared.id;
  for (const until = clock.now() + CONFIRMATION_MS; clock.now() < until; await clock.sleep(LOOK_EVERY_MS)) {
    const { receipt, stage, cause } = (await store.broadcasts.get(batchId)) ?? {};
    if (receipt) return { batchId, state: 'committed', receipt };
    if (stage === 'failed') return { batchId, state: 'failed', message: cause?.message ?? '' };
  }
  return { batchId, state: 'unknown' };
}
