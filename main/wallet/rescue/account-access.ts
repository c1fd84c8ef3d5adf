import { isOver } from '../../../shared/contract/access.ts';
import type { AccountId } from '../../../shared/ids.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { momentAfter } from '../../tokens/rules.ts';
import { readDescriptorStatuses } from '../access/descriptor-status.ts';

/** Who can act for an account, and how many operations it can afford. */
export async function readAccountAccess(chain: Chain, account: AccountId) {
  const tokens = tokensOf(chain);
  const last = await chain.client.lastBlock();
  const [statuses, points] = await Promise.all([
    // Such a chain does not list an account's keys.
    tokens.ableSigners ? [] : readDescriptorStatuses(tokens, account, momentAfter(last)),
    tokens.access.points(account, last.timestamp),
  ]);
  return {
    access: tokens.access,
    descriptors: statuses.filter((each) => !isOver(each)),
    points: points?.available ?? Number.POSITIVE_INFINITY,
    height: last.height,
  };
}
