import { decodeTransaction } from '../../postchain/transaction.ts';
import { timeInWords } from '../../review/words.ts';
import { summarise } from '../../signing/conflicts.ts';
import { isConfirmed } from '../../signing/outbox.ts';
import type { PendingTransactions } from '../../signing/pending.ts';
import type { Store } from '../../store/store.ts';
import type { OutboxRecord } from '../../store/tables/outbox.ts';
import type { Announce } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';

interface Dependencies {
  host: Host;
  store: Store;
  announce: Announce;
  chains: Chains;
  pending: PendingTransactions;
}

/** Tells the user of a receipt that was wrong, and whether they have paid the same again meanwhile. */
export async function reportCorrection(
  deps: Dependencies,
  entry: OutboxRecord,
  before: OutboxRecord,
): Promise<void> {
  const [first, ...more] = entry.review.effects;
  const what = `“${first?.sentence ?? 'A transaction'}”${more.length > 0 ? ` and ${more.length} more` : ''}, signed on ${timeInWords(BigInt(entry.signedAt))},`;
  const details = isConfirmed(entry)
    ? [`${what} has gone through after all.`, ...(await repeatsOf(deps, entry, before))]
    : [
        `${what} was shown as confirmed, but the chain does not have it. Activity shows whether it can still go through.`,
      ];
  await tell(deps, entry, details, 'A receipt has been corrected');
}

/** Tells the user that an app has opened an account otherwise than it claimed. */
export async function reportAlterations(deps: Dependencies, entry: OutboxRecord): Promise<void> {
  if (entry.progress.state !== 'confirmed' || !entry.progress.alterations) return;
  const what = `An app opened your account otherwise than it said on ${timeInWords(BigInt(entry.signedAt))}.`;
  await tell(deps, entry, [what, ...entry.progress.alterations], 'An app did not do what it said');
}

async function tell(
  { host, store, announce }: Dependencies,
  entry: OutboxRecord,
  sentences: string[],
  title: string,
) {
  await store.notices.add({
    chainRid: entry.chainRid,
    kind: 'corrected',
    noticedAt: host.clock.now(),
    details: [sentences.join(' ')],
  });
  announce('networks');
  // It names nothing, since the wallet may be locked.
  host.desktop.notify(title, 'Open Latchkey to see what has changed.');
}

async function repeatsOf(
  { chains, pending }: Dependencies,
  entry: OutboxRecord,
  before: OutboxRecord,
): Promise<string[]> {
  const own: string[] = [entry.txRid, 'txRid' in entry.progress ? entry.progress.txRid : ''];
  const { repeats } = await pending.compare({
    chain: await chains.open(entry.chainRid),
    drafts: [summarise(decodeTransaction(entry.bytes), entry.counters)],
    payout: { id: null },
  });
  // A payout can hold the same payment twice on purpose, so its rows count only from when this one was given up.
  const later = [...repeats.values()].filter(
    ({ earlier: { txRid, at, payoutId, state } }) =>
      !own.includes(txRid) && state !== 'ended' && at >= ((payoutId && before.settledAt) || entry.signedAt),
  );
  const [paid, open] = [true, false].map((hasLanded) =>
    later.find(({ earlier }) => (earlier.state === 'confirmed') === hasLanded),
  );
  return [
    paid &&
      `You paid the same amount to the same recipient again on ${timeInWords(BigInt(paid.earlier.at))}, so it was paid twice.`,
    open &&
      `You signed the same payment again on ${timeInWords(BigInt(open.earlier.at))}, and that can go through too.`,
  ].flatMap((sentence) => sentence ?? []);
}
