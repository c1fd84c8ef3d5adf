import { refOf, sameAccount } from '../../../shared/contract/call.ts';
import type { RescuePurpose, RescueStep } from '../../../shared/contract/rescue.ts';
import type { AccountRecord } from '../../store/tables/accounts.ts';
import type { RescueRecord } from '../../store/tables/rescues.ts';
import { readNames } from '../accounts/names.ts';
import type { RescueDependencies } from './dependencies.ts';
import { newSigners } from './remedies.ts';

/** What was approved, and any account that a leaked key has been found to reach since. */
export async function listSteps(
  { store, chains }: RescueDependencies,
  purpose: RescuePurpose,
): Promise<RescueStep[]> {
  const [all, accounts, keys, views, nameOf] = await Promise.all([
    store.rescues.list(),
    store.accounts.list(),
    store.keys.list(),
    chains.views(),
    readNames(store),
  ]);
  const records = all.filter((each) => each.purpose === purpose);
  const keysOf = (ref: RescueStep['ref']) => {
    const signers = accounts.find(sameAccount(ref))?.signers ?? [];
    return keys.filter(({ id }) => signers.includes(id));
  };
  const isExposed = (ref: RescueStep['ref']) =>
    purpose === 'rescue' && keysOf(ref).some(({ isLeaked }) => isLeaked);
  const found = accounts.filter((each) => isExposed(each) && !records.some(sameAccount(each)));

  const signed = await Promise.all(records.map(({ txRid }) => txRid && store.outbox.get(txRid)));

  return [...records, ...found].flatMap((each, i) => {
    const ref = refOf(each);
    const chain = views.find(({ rid }) => rid === ref.chainRid);
    const progress =
      'remedy' in each ? progressOf(each, isExposed(ref), accounts.find(sameAccount(ref))) : EXPOSED;
    const isOpen = !['done', 'emptied'].includes(progress.state) && keysOf(ref).length > 0;
    const last = signed[i]?.progress;
    // Where other people's keys were left alone, one of them may be the thief's.
    const isCleared = 'remedy' in each && each.remedy.changes.some(({ kind }) => kind === 'removeOthers');
    const safeSince =
      isCleared && progress.state === 'done' && last?.state === 'confirmed' ? last.timestamp : null;
    return chain
      ? { chain, ref, account: { id: ref.accountId, name: nameOf(ref) }, ...progress, isOpen, safeSince }
      : [];
  });
}

const EXPOSED = { state: 'failed', note: 'A leaked key can act for this account.' } as const;
const NOT_AS_PROPOSED = {
  state: 'failed',
  note: 'Its members are not those that the rescue proposed. Check who has access to it.',
} as const;

/** The account's last reading outranks the record: a proposal may have landed since, or tokens have come in. */
function progressOf({ state, remedy, trouble }: RescueRecord, isExposed: boolean, account?: AccountRecord) {
  switch (state) {
    case 'working':
      return { state, note: trouble ?? `${remedy.summary}.` };
    case 'joint':
      if (isExposed) return { state, note: remedy.limit ?? '' };
      // The leaked key is also gone once a thief has put another in its place.
      return newSigners(remedy.changes).every((signer) => account?.signers.includes(signer))
        ? { state: 'done' as const, note: remedy.result }
        : NOT_AS_PROPOSED;
    case 'done':
      return isExposed ? EXPOSED : { state, note: remedy.result };
    case 'emptied':
      return isExposed && account?.balances.length !== 0
        ? EXPOSED
        : { state, note: `${remedy.limit} ${remedy.result}` };
    case 'failed':
      return { state, note: trouble ?? remedy.limit ?? '' };
  }
}
