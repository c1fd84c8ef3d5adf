import type { AccountId, AssetId, SignerId } from '../../../shared/ids.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { memoize } from '../../async/memoize.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { InvalidTransactionError, type TransactionBody } from '../../postchain/transaction.ts';
import { payerOf, readPayoutTransaction } from '../../review/payout.ts';
import type { BatchDraft } from '../../signing/draft.ts';
import { adoptDraft, SpentTransactionError } from '../../signing/external.ts';
import type { Drafts } from '../../signing/order.ts';
import type { Bundle } from '../../signing/request-file.ts';
import { asSigned } from '../../signing/sign.ts';
import type { Store } from '../../store/store.ts';
import type { SignedBatch } from '../../store/tables/batches.ts';
import { lookAlikeMarker } from '../../tokens/catalogue.ts';
import { StaleSlotError } from '../../tokens/ft4/evm-slots.ts';
import type { CounterUse } from '../../tokens/plan.ts';
import { toStored } from './batches.ts';
import { checkChain } from './checks.ts';
import { rowNumbersOf } from './row-numbers.ts';

/** A payout that several wallets sign. */
interface JointPayout {
  from: AccountId;
  /** Those of its transactions that can still land. */
  drafts: [BatchDraft, ...BatchDraft[]];
  /** The others, which may or may not have landed. */
  spent: { step: number; body: TransactionBody; counters: CounterUse[] }[];
}

interface ReadOptions {
  held?: ReadonlySet<SignerId>;
  /** Where this wallet has the sheet, with one row for each payment. Otherwise the bundle numbers them. */
  sheet?: { id: string; rows: { row: number; note?: string | null }[] } | undefined;
}

/** Reads the rows from the bytes, and checks every signature. A payout that was partly sent is what is left of it. */
export async function readJoint(
  chain: Chain,
  bundle: Bundle,
  { held = new Set(), sheet }: ReadOptions = {},
): Promise<JointPayout> {
  checkChain(chain);
  const tokens = tokensOf(chain);
  const markLookAlike = lookAlikeMarker(tokens.catalogue);

  const assetOf = memoize(async (id: AssetId) => {
    const asset = await tokens.asset(id);
    if (!asset) throw new InvalidTransactionError(`It pays in asset ${id}, which its chain does not have.`);
    return markLookAlike(asset);
  });

  const read = await mapConcurrently(bundle.copies, async ({ transaction, counter }) => ({
    payoutTransaction: readPayoutTransaction(transaction),
    draft: await adoptDraft(chain, transaction, { held, firstCounter: counter }).catch((error: unknown) =>
      error instanceof SpentTransactionError || error instanceof StaleSlotError
        ? error
        : Promise.reject(error),
    ),
  }));
  const transactions = read.map(({ payoutTransaction }) => payoutTransaction);
  const from = payerOf(transactions);
  const numbers = rowNumbersOf(bundle, transactions);

  const drafts: BatchDraft[] = [];
  const spent: JointPayout['spent'] = [];
  let before = 0;
  for (const [step, { payoutTransaction, draft }] of read.entries()) {
    const rows = payoutTransaction.payments.map(async ({ to, assetId, amount, memo }, i) => {
      const { row = numbers[before + i] ?? 0, note = null } = sheet?.rows[before + i] ?? {};
      const asset = await assetOf(assetId);
      return { row, note, label: null, payment: { to, asset, amount, memo }, problem: null, warnings: [] };
    });
    const batch = { payoutId: sheet?.id ?? null, step, rows: await Promise.all(rows) };
    if (draft instanceof Error)
      spent.push({
        step,
        body: payoutTransaction.body,
        counters: draft instanceof StaleSlotError ? [draft.use] : [],
      });
    else drafts.push({ ...draft, batch });
    before += rows.length;
  }
  const [first, ...more] = drafts;
  if (!first) throw read.at(-1)?.draft;
  checkConsecutiveCounters(drafts.flatMap(({ counters }) => counters));
  return { from, drafts: [first, ...more], spent };
}

/** The review tells of the first turn alone. A signature for a later one would lie in wait, unknown to its signer. */
function checkConsecutiveCounters(uses: CounterUse[]): void {
  const [first] = uses;
  if (
    uses.every(
      ({ descriptor, counter }, i) => descriptor === first?.descriptor && counter === first.counter + i,
    )
  )
    return;
  throw new InvalidTransactionError('Its EVM signatures are not made for one turn after another.');
}

/** With the signatures that they have. */
export async function toStoredAsSigned(store: Store, drafts: Drafts, now: number): Promise<SignedBatch[]> {
  return toStored(
    store,
    drafts[0].chain,
    await mapConcurrently(drafts, (draft) => ({ draft, signed: asSigned(draft) })),
    now,
  );
}
