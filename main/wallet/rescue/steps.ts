import { sameAccount } from '../../../shared/contract/call.ts';
import type { RescuePurpose, RescueStep } from '../../../shared/contract/rescue.ts';
import type { RescueRecord } from '../../store/tables/rescues.ts';
import { readNames } from '../accounts/names.ts';
import type { RescueDependencies } from './dependencies.ts';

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
    const ref = { chainRid: each.chainRid, accountId: each.accountId };
    const chain = views.find(({ rid }) => rid === ref.chainRid);
    const hasTokens = accounts.find(sameAccount(ref))?.balances.length !== 0;
    const progress = 'remedy' in each ? progressOf(each, isExposed(ref), hasTokens) : EXPOSED;
    const isOpen = !['done', 'emptied'].includes(progress.state) && keysOf(ref).length > 0;
    const last = signed[i]?.progress;
    const safeSince = progress.state === 'done' && last?.state === 'confirmed' ? last.timestamp : null;
    return chain
      ? { chain, ref, account: { id: ref.accountId, name: nameOf(ref) }, ...progress, isOpen, safeSince }
      : [];
  });
}

const EXPOSED = { state: 'failed', note: 'A leaked key can act for this account.' } as const;

/** The account's last reading outranks the record: a proposal may have landed since, or tokens have come in. */
function progressOf({ state, remedy, trouble }: RescueRecord, isExposed: boolean, hasTokens: boolean) {
  switch (state) {
    case 'working':
      return { state, note: trouble ?? `${remedy.summary}.` };
    case 'joint':
      return isExposed
        ? { state, note: remedy.limit ?? '' }
        : { state: 'done' as const, note: remedy.result };
    case 'done':
      return isExposed ? EXPOSED : { state, note: remedy.result };
    case 'emptied':
      return isExposed && hasTokens ? EXPOSED : { state, note: `${remedy.limit} ${remedy.result}` };
    case 'failed':
      return { state, note: trouble ?? remedy.limit ?? '' };
  }
}
