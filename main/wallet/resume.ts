import type { Parts } from './calls.ts';

/** Takes up all that is stored as under way: at the start, after a restore, and when the computer wakes. */
export async function resume({ payouts, outbox, records, logins, proposals }: Parts): Promise<void> {
  await payouts.resume();
  await outbox.resume();
  await records.outbox.resume();
  await logins.resume();
  await proposals.resume();
}
