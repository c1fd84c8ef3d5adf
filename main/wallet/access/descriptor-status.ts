import { type DescriptorState, type DescriptorView, isOver } from '../../../shared/contract/access.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { AccountId } from '../../../shared/ids.ts';
import { holdersInWords, rightsInWords } from '../../review/descriptors.ts';
import type { Facts } from '../../review/facts.ts';
import { partyOf } from '../../review/words.ts';
import { type ChainMoment, ruleState, spanOf } from '../../tokens/rules.ts';
import type { AccountDescriptor, Tokens } from '../../tokens/tokens.ts';

export class AccessError extends LatchkeyError {
  override name = 'AccessError';
}

/** A descriptor as the next transaction will find it. */
export interface DescriptorStatus extends AccountDescriptor {
  isMain: boolean;
  state: DescriptorState;
  uses: DescriptorView['uses'];
}

/** The main descriptor comes first. */
export async function readDescriptorStatuses(
  tokens: Tokens,
  account: AccountId,
  moment: ChainMoment,
): Promise<DescriptorStatus[]> {
  const mainId = tokens.access.main?.of(account);
  // It fails for an account that is not there, of which the lack of descriptors says more.
  const [descriptors] = await Promise.all([tokens.descriptors(account), mainId?.catch(() => undefined)]);
  if (descriptors.length === 0) {
    throw new AccessError('No key can act for that account on this chain. Check the account and the chain.');
  }
  const main = await mainId;
  const statuses = descriptors.map(async (descriptor): Promise<DescriptorStatus> => {
    const limit = spanOf(descriptor.rules, 'op_count').until;
    const counter = limit === null ? 0 : ((await tokens.counter(account, descriptor.id)) ?? Number(limit));
    const uses = limit === null ? null : { left: limit - BigInt(counter), of: limit };
    const state = ruleState(descriptor.rules, moment, counter);
    return {
      ...descriptor,
      isMain: descriptor.id === main,
      state: state === 'usable' ? 'active' : state === 'expired' && uses?.left === 0n ? 'spent' : state,
      uses,
    };
  });
  return (await Promise.all(statuses)).sort((a, b) => Number(b.isMain) - Number(a.isMain));
}

export function viewOf(status: DescriptorStatus, facts: Facts): DescriptorView {
  const holders = holdersInWords(status, facts);
  return {
    ...status,
    sentence: `${holders.replace(/^(any|key) /, (word) => word.charAt(0).toUpperCase() + word.slice(1))} ${isOver(status) ? 'could' : 'may'} ${rightsInWords(status)}`,
    holders: status.signers.map((id) => ({
      ...partyOf(id, facts),
      id,
      held: facts.wallet?.keys.has(id) ?? false,
    })),
    time: spanOf(status.rules, 'block_time'),
    height: spanOf(status.rules, 'block_height'),
  };
}
