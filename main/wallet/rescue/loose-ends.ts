import { formatBalance } from '../../../shared/assets.ts';
import { sameAccount } from '../../../shared/contract/call.ts';
import type { LooseEnd } from '../../../shared/contract/rescue.ts';
import { signerKind } from '../../../shared/ids.ts';
import { listInWords } from '../../../shared/plural.ts';
import { STAKE_NETWORKS } from '../../../shared/staking.ts';
import { visible } from '../../../shared/text.ts';
import { formatTime } from '../../../shared/time.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { tokensOf } from '../../chain.ts';
import type { AccountRecord } from '../../store/tables/accounts.ts';
import type { RescueRecord } from '../../store/tables/rescues.ts';
import { ifOffered } from '../../tokens/optional.ts';
import { idsOfKeys } from '../accounts/lookup.ts';
import { findDeposits } from '../attention/findings.ts';
import type { RescueDependencies } from './dependencies.ts';
import { askEachChain } from './each-chain.ts';

/** What the leaked keys can still reach, beside the accounts that are open. */
export async function findLooseEnds({ store, chains }: RescueDependencies): Promise<LooseEnd[]> {
  const [keys, accounts, records, leaks, networks] = await Promise.all([
    store.keys.list(),
    store.accounts.list(),
    store.rescues.list(),
    store.rescues.leaks(),
    chains.networks(),
  ]);
  const leaked = keys.filter(({ isLeaked }) => isLeaked);
  const { items, unreached } = await askEachChain(chains, async (chain) => {
    const tokens = tokensOf(chain);
    const known = accounts.filter(({ chainRid }) => chainRid === chain.rid).map(({ accountId }) => accountId);
    // Only an id that is in use somewhere may have been given out.
    const inUse = [...idsOfKeys(leaked, tokens).keys()].filter((id) =>
      records.some(({ accountId }) => accountId === id),
    );
    const [deposits, exist] = await Promise.all([
      findDeposits(tokens, leaked, known),
      mapConcurrently(inUse, (id) => ifOffered(tokens.accountExists(id), true)),
    ]);
    return [{ name: visible(chain.name), deposits, isUnopened: exist.includes(false) }];
  });
  const unopened = items.filter(({ isUnopened }) => isUnopened).map(({ name }) => name);
  const off = networks
    .filter(({ enabled, kind }) => !enabled && kind !== 'sandbox')
    .map(({ name }) => visible(name));
  const isPhraseLeaked = leaks.some((id) => !keys.some((key) => key.id === id));

  return [
    unreached.length > 0 && {
      title: `${listInWords(unreached.map(({ name }) => visible(name)))} did not answer`,
      advice: 'Any accounts there may still be open to the leaked key. Try again.',
    },
    ...accounts.flatMap((account) => stakeEnds(account, records)),
    ...items.flatMap(({ name, deposits }) =>
      deposits.map((deposit) => ({
        title: `${deposit.amounts?.length ? listInWords(deposit.amounts.map(formatBalance)) : 'A deposit'} on ${name} can be claimed with the leaked key`,
        advice:
          'It waits for an account that is not open yet. Claim it on Home now, then run the rescue again.',
      })),
    ),
    unopened.length > 0 && {
      title: `Your account id is not open on ${listInWords(unopened)}`,
      advice:
        'There the leaked key can still open it, and take what is sent to it. Have nothing sent to that id on those chains.',
    },
    leaked.some(({ id }) => signerKind(id) === 'evm') && {
      title: 'The leaked EVM address still works on Ethereum and BNB Chain',
      advice:
        'Latchkey cannot reach those networks. Move what it holds or stakes there with MetaMask, and bridge nothing more from it.',
    },
    isPhraseLeaked &&
      (await store.broadcasts.any()) && {
        title: 'Relay records of the leaked phrase can be read and removed',
        advice:
          'They cannot be given a new owner. Under Relays, store them again under the new phrase, and remove the old ones.',
      },
    off.length > 0 && {
      title: `${listInWords(off)} ${off.length === 1 ? 'is' : 'are'} off, so nothing was checked there`,
      advice: 'If you have used the leaked key there, turn the network on and run the rescue again.',
    },
  ].filter((each) => each !== false);
}

function stakeEnds(account: AccountRecord, records: RescueRecord[]): LooseEnd[] {
  const { name, stake } = account;
  const record = records.find(sameAccount(account));
  if (record?.purpose !== 'rescue' || stake?.kind !== 'stake') return [];
  return stake.parts.flatMap(({ network, amount, withdrawalAt }) => {
    const staked = `${formatBalance({ asset: stake.asset, amount })} staked by ${visible(name)}`;
    if (network !== 'CHR') {
      const advice = 'That stake belongs to an EVM address, and no change of keys here protects it.';
      return { title: `${staked} lies on ${STAKE_NETWORKS[network]}`, advice };
    }
    if (withdrawalAt === null && record.state === 'done') return [];
    return {
      title:
        withdrawalAt === null
          ? `${staked} cannot be moved out`
          : `${staked} is on its way out, until ${formatTime(withdrawalAt)}`,
      advice:
        record.state === 'done'
          ? 'It is paid into the secured account. If you did not ask for that, cancel it under Staking.'
          : 'A withdrawal is paid into the account that the leaked key can still use. Be ready to move it first.',
    };
  });
}
