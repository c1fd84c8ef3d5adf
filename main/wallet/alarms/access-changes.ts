import { fromHex } from '../../../shared/bytes.ts';
import type { AccountDescriptor } from '../../../shared/descriptors.ts';
import { type AccountId, type SignerId, signerKind } from '../../../shared/ids.ts';
import { memoize } from '../../async/memoize.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import type { LastBlock } from '../../postchain/rest/chain.ts';
import type { TransactionBody } from '../../postchain/transaction.ts';
import type { Store } from '../../store/store.ts';
import { type AccessEvent, type AccessList, areSameDescriptors } from '../../store/tables/access-log.ts';
import type { LedgerRef } from '../../store/tables/ledgers.ts';
import { descriptorsGiven, removesDescriptor } from '../../tokens/access-operations.ts';
import { momentAfter, ruleState } from '../../tokens/rules.ts';
import { decodeIfAble, signedByIn } from '../../tokens/signed-by.ts';
import { grantOf, isLogin } from '../accounts/actors.ts';

/** How many of the newest transactions are searched for a change: those of one key, and those of the whole chain. */
const SEARCHED = { ofKey: 10, ofChain: 50 };

type Change = Pick<AccessEvent, 'change' | 'descriptor'>;
type Cause = Pick<AccessEvent, 'txRid' | 'signedBy' | 'origin'> & { timestamp?: number | undefined };

const NO_CAUSE: Cause = { txRid: null, signedBy: null, origin: null };

/**
 * Turns the difference between an account's listed and known descriptors into events, and raises an alarm for each
 * that nothing here explains. Gives false if the nodes do not bear the difference out, so that it is read again.
 */
export async function recordAccessChanges(store: Store, chain: Chain, list: AccessList, now: number) {
  const { listed, known, chainRid, accountId, genesis } = list;
  const ledger = { chainRid, accountId, genesis };
  const checked = { ...list, known: listed, checkedAt: now };
  if (!known) {
    // An account that is not open yet has its first reading still to come.
    if (listed.length === 0) return true;
    const explain = await ownCauses(store, ledger, 0, []);
    const found = listed.map((descriptor) => {
      const change = { change: 'found', descriptor } as const;
      const cause = explain(change) ?? NO_CAUSE;
      return { ...ledger, ...change, ...cause, timestamp: cause.timestamp ?? 0, isAlarming: false };
    });
    return store.accessLog.advance(checked, found).then(() => true);
  }
  if (areSameDescriptors(listed, known)) return store.accessLog.advance(checked, []).then(() => true);

  const last = await chain.client.lastBlock();
  // A node that is behind shows an old list, which would pass for a change back.
  if (last.timestamp < list.chainTime) return false;
  const changes = [
    ...without(listed, known).map((descriptor): Change => ({ change: 'added', descriptor })),
    ...without(known, listed).map((descriptor): Change => ({ change: 'removed', descriptor })),
  ];
  const before = await store.accessLog.events(ledger);
  const explain = await ownCauses(store, ledger, list.checkedAt, before);
  const isUnexplained = (change: Change) => !explain(change) && !hasRunOut(change, last);
  const unexplained = changes.filter(isUnexplained);
  if (unexplained.length > 0) {
    const again = new Set((await tokensOf(chain).descriptors(accountId)).map(({ id }) => id));
    if (!unexplained.some(({ change, descriptor }) => again.has(descriptor.id) === (change === 'added')))
      return false;
  }

  const search = chainCauses(chain, list);
  const own = new Set((await store.keys.list()).map(({ id }) => id));
  const events = [];
  for (const change of changes) {
    const cause = isUnexplained(change) ? await search(change) : explain(change);
    const act = {
      ...ledger,
      ...change,
      ...(cause ?? NO_CAUSE),
      timestamp: cause?.timestamp ?? last.timestamp,
    };
    const origin = act.origin ?? (await store.origins.of([act]))[0] ?? null;
    const hasLapsed = !cause && (hasRunOut(change, last) || (await mayHaveRunOut(chain, change)));
    const isAlarming = !origin && !hasLapsed && !isLogout(act, own);
    events.push({ ...act, change: hasLapsed ? ('lapsed' as const) : act.change, origin, isAlarming });
  }
  await store.accessLog.advance({ ...checked, chainTime: last.timestamp }, events);
  return true;
}

function without(descriptors: AccountDescriptor[], others: AccountDescriptor[]): AccountDescriptor[] {
  return descriptors.filter(({ id }) => !others.some((other) => other.id === id));
}

function hasRunOut({ change, descriptor }: Change, last: LastBlock): boolean {
  return change === 'removed' && ruleState(descriptor.rules, momentAfter(last), 0) === 'expired';
}

/** Its uses cannot be counted once it is gone. FT3 hides rules, and deletes a key that is not active yet. */
async function mayHaveRunOut(chain: Chain, { change, descriptor: { rules, rulesUnknown } }: Change) {
  if (change !== 'removed') return false;
  if (rulesUnknown || rules.some(({ variable }) => variable === 'op_count')) return true;
  const hasStart = rules.some(({ operator }) => !operator.startsWith('l'));
  return hasStart && !(await tokensOf(chain).access.terms()).keepsEarlyKeys;
}

/** Someone else's login has gone, and nothing shows that another key removed it. */
function isLogout({ change, descriptor, signedBy }: Change & Cause, own: Set<SignerId>): boolean {
  const isOthers = isLogin(descriptor) && !descriptor.signers.some((signer) => own.has(signer));
  return change === 'removed' && isOthers && (signedBy?.descriptor ?? descriptor.id) === descriptor.id;
}

/** How a transaction authorised a change, if it makes that change. */
function authorisationOf(
  transaction: TransactionBody | null,
  account: AccountId,
  { change, descriptor }: Change,
) {
  const operations = transaction?.operations ?? [];
  const index = operations.findIndex((_, i) =>
    change === 'removed'
      ? removesDescriptor(operations, i, account, descriptor)
      : descriptorsGiven(operations, i, account).some(({ id }) => id === descriptor.id),
  );
  return index < 0 ? undefined : signedByIn(transaction, index, account);
}

/**
 * Finds a change among the transactions that this wallet knows. Each explains a change once, and none explains
 * the removal of a key that came after it.
 */
async function ownCauses(store: Store, ledger: LedgerRef, checkedAt: number, before: AccessEvent[]) {
  const known = await store.origins.forAccess(ledger, checkedAt);
  const decoded = known.map((each) => ({ ...each, transaction: decodeIfAble(each.bytes) }));
  return memoize(
    (change: Change): Cause | undefined => {
      const isRemoval = change.change === 'removed';
      const { id } = change.descriptor;
      const earlier = before.filter(
        (each) => each.descriptor.id === id && (each.change === 'removed') === isRemoval,
      );
      const notBefore = isRemoval ? (grantOf(before, id)?.timestamp ?? 0) : 0;
      for (const { txRid, origin, progress, transaction } of decoded) {
        const timestamp = progress?.state === 'confirmed' ? progress.timestamp : undefined;
        if ((timestamp ?? notBefore) < notBefore || earlier.some((each) => txRid && each.txRid === txRid))
          continue;
        const signedBy = authorisationOf(transaction, ledger.accountId, change);
        if (signedBy) return { txRid, signedBy, origin, timestamp };
      }
      return undefined;
    },
    ({ descriptor }) => descriptor.id,
  );
}

/** No query gives a change's transaction. So those of the keys that could have signed it are searched, then the chain's. */
function chainCauses({ client }: Chain, { accountId, known, chainTime }: AccessList) {
  const newest = memoize(async (signer: SignerId | null) => {
    const filter = signer ? { signer: fromHex(signer), limit: SEARCHED.ofKey } : { limit: SEARCHED.ofChain };
    const found = await client.transactions({ ...filter, afterTime: chainTime }).catch(ignoreNodeError);
    return (found ?? []).map((info) => ({ ...info, transaction: decodeIfAble(info.data) }));
  });
  const managers = (known ?? []).filter((descriptor) => !isLogin(descriptor));
  return async (change: Change): Promise<Cause | undefined> => {
    const keys = [change.descriptor, ...managers].flatMap(({ signers }) => signers);
    for (const signer of [...new Set(keys.filter((key) => signerKind(key) === 'chromia')), null]) {
      for (const { rid, timestamp, transaction } of await newest(signer)) {
        const signedBy = authorisationOf(transaction, accountId, change);
        if (signedBy) return { txRid: rid, signedBy, origin: null, timestamp };
      }
    }
    return undefined;
  };
}

/** A login can be granted here, pay and log out between two readings. Its descriptor is then only in the outbox. */
export async function recallGrants(store: Store, ledger: LedgerRef, ids: AccountDescriptor['id'][]) {
  const events = await store.accessLog.events(ledger);
  const missing = new Set(ids.filter((id) => !grantOf(events, id)));
  if (missing.size === 0) return;
  for (const { bytes, origin } of await store.origins.forAccess(ledger, 0)) {
    const operations = decodeIfAble(bytes)?.operations ?? [];
    for (const descriptor of operations.flatMap((_, i) =>
      descriptorsGiven(operations, i, ledger.accountId),
    )) {
      if (missing.delete(descriptor.id))
        await store.accessLog.add({
          ...ledger,
          ...NO_CAUSE,
          change: 'found',
          descriptor,
          origin,
          timestamp: 0,
        });
    }
  }
}
