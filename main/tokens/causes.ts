import type { Movement } from '../../shared/contract/activity.ts';

const CAUSES = new Map<string, Movement['cause']>([
  ['ft4.admin.mint', 'mint'],
  ['ft3.dev_give_balance', 'mint'],
  ['ft4.burn', 'burn'],
  ['ft4.crosschain.init_transfer', 'crossing'],
  ['ft4.crosschain.apply_transfer', 'crossing'],
  ['ft4.crosschain.revert_transfer', 'refund'],
  ['ft4.recall_unclaimed_transfer', 'refund'],
]);

/** What a history entry of this operation is, where it is more than a transfer on one chain. */
export function causeOf(operation: string): Movement['cause'] {
  return CAUSES.get(operation) ?? null;
}
