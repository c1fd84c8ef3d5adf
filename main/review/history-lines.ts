import { systemAccount } from '../postchain/system-accounts.ts';
import type { HistoryRecord } from '../store/tables/history.ts';
import { BEGIN_BLOCK } from '../tokens/staking/payers.ts';
import type { HistoryLine } from './operation.ts';

export const TRANSFERRED: HistoryLine = {
  title({ direction, party }) {
    const [verb, preposition] = direction === 'in' ? ['Received', 'from'] : ['Sent', 'to'];
    return party ? `${verb} ${preposition} ${party}` : verb;
  },
  noParty: 'No single account',
};

export const MINTED: HistoryLine = {
  title: ({ isSandbox }) => `Received from ${isSandbox ? 'the faucet' : 'the issuer'}`,
  noParty: 'Nobody: the tokens were newly minted',
};

export const REFUNDED: HistoryLine = {
  title: ({ party }) => (party ? `Taken back from ${party}` : 'Taken back'),
  noParty: 'Nobody: a transfer of yours came back',
};

/** For what passes between an account and an economy chain's own accounts, where the operation does not say what it is. */
export function systemLine(entry: HistoryRecord): HistoryLine | undefined {
  const { chainRid, direction, counterparty, operation } = entry;
  const titled = (title: string, kind: HistoryLine['kind']) => ({ ...TRANSFERRED, title: () => title, kind });
  if (operation === 'ft4.transfer') return undefined;
  const isClaim = operation === 'ft4.register_account';
  const mayBeGift = direction === 'in' && (isClaim || operation.startsWith('practice_'));
  if (mayBeGift && counterparty === systemAccount(chainRid, 'PRACTICE_EXCHANGE')) {
    const giver = entry.otherChain || operation === 'practice_bridge_deposit' ? 'practice bridge' : 'faucet';
    return { ...TRANSFERRED, title: () => `Received from the ${giver}` };
  }
  // A subscription's renewal has a line of its own.
  const isFee = counterparty === systemAccount(chainRid, 'FT4_FEE') && operation !== 'ft4.renew_subscription';
  if (isFee && direction === 'out') return titled('Fee for opening the account', 'fee');
  const isPool = counterparty === systemAccount(chainRid, 'REWARD_POOL');
  if (isPool && direction === 'out')
    return titled(isClaim ? 'Fee for opening the account' : 'Fee paid to the chain', 'fee');
  if (operation !== BEGIN_BLOCK || direction === 'out') return undefined;
  if (isPool) return titled('Staking reward', 'reward');
  return counterparty === systemAccount(chainRid, 'DEPOSIT') ? titled('Stake returned', 'stake') : undefined;
}
