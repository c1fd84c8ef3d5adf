import * as z from 'zod';
import type { Results } from '../../../shared/bridge.ts';
import { LOCAL_SET, Scope } from '../../../shared/contract/relays.ts';
import { hexBytes } from '../../postchain/rest/fields.ts';
import { ABORT_EARLY, describeMismatch } from '../../postchain/shapes.ts';
import type { Approvable } from '../../signing/approvals.ts';
import type { Parts } from '../parts.ts';
import { RecordError } from './records.ts';

/** More than a person can review. */
const MAX_RECORDS = 200;

const Request = z.object({
  relays: z.string().optional(),
  records: z
    .array(z.object({ scope: Scope, data: hexBytes, public: z.boolean().default(false) }))
    .max(MAX_RECORDS),
});

interface Asking {
  /** Puts the batch before the user, and ends once it is carried out. */
  approval(approvable: Approvable): Promise<void>;
  /** Looks until there is an answer, or the app has waited long enough. */
  outcome<End>(look: () => Promise<End | undefined>): Promise<End | undefined>;
}

/** A paired app's batch. `relays` is a set's chain id, and the wallet's first set if it is left out. */
export async function broadcastForApp(
  { records, store }: Parts,
  input: unknown,
  asking: Asking,
): Promise<Results['broadcast']> {
  const { data: request, error } = Request.safeParse(input, ABORT_EARLY);
  if (!request) throw new RecordError(`The request is not well formed: ${describeMismatch(error)}.`);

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
  const ended = await asking.outcome<Results['broadcast']>(async () => {
    const { receipt, stage, cause } = (await store.broadcasts.get(batchId)) ?? {};
    if (receipt) return { batchId, state: 'committed', receipt };
    return stage === 'failed' ? { batchId, state: 'failed', message: cause?.message ?? '' } : undefined;
  });
  return ended ?? { batchId, state: 'unknown' };
}
