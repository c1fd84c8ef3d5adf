import { AccountId, type ChainRid } from '../../shared/ids.ts';
import { merkleHash } from './merkle.ts';

const NAMES = {
  REWARD_POOL: 'Reward pool',
  DEPOSIT: 'Staking deposit',
  FOUNDATION: 'Chromia Foundation',
  /** Any FT4 chain has this one, unless its configuration sends fees elsewhere. */
  FT4_FEE: 'The chain’s fee account',
  /** Holds what is sent to an id without an account. */
  FT4_POOL: 'The chain’s holding account',
  /** Only the sandbox's economy chain has this one. It pays for the faucet and for the practice bridge. */
  PRACTICE_EXCHANGE: 'Sandbox faucet',
};

/** An economy chain's own accounts, which no key controls. A text has one hash in both versions. */
export function systemAccount(chainRid: ChainRid, type: keyof typeof NAMES): AccountId {
  return AccountId.parse(merkleHash(`${type}0x${chainRid.toLowerCase()}`, 2));
}

export function systemAccountNames(chainRid: ChainRid): Map<AccountId, string> {
  const types = ['REWARD_POOL', 'DEPOSIT', 'FOUNDATION', 'FT4_FEE', 'FT4_POOL', 'PRACTICE_EXCHANGE'] as const;
  return new Map(types.map((type) => [systemAccount(chainRid, type), NAMES[type]]));
}
