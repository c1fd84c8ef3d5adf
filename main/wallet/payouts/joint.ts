import type { Asset } from '../../../shared/assets.ts';
import type { AccountId, AssetId, SignerId } from '../../../shared/ids.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { memoize } from '../../async/memoize.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import {
  InvalidTransactionError,
  type TransactionBody,
  transactionRid,
} from '../../postchain/transaction.ts';
import { type Facts, NO_FACTS } from '../../review/facts.ts';
import { instalmentOf, payerOf } from '../../review/payout.ts';
import { adoptDraft, SpentTransactionError } from '../../signing/foreign.ts';
import type { Bundle } from '../../signing/request-file.ts';
import type { SignedBatch } from '../../store/tables/batches.ts';
import { vetter } from '../../tokens/catalogue.ts';
import { StaleSlotError } from '../../tokens/ft4/evm-slots.ts';
import type { CounterUse } from '../../tokens/plan.ts';
import { walletFacts } from '../accounts/names.ts';
import type { Parts } from '../calls.ts';
import { checkChain } from './checks.ts';
import type { BatchDraft } from './drafting.ts';
import { toStored } from './request.ts';

/** A payout that several wallets sign. */
export interface Joint {
  from: AccountId;
  /** Those of its transactions that can still land. There is at least one. */
  batches: BatchDraft[];
  /** The others, which may or may not have landed. */
  spent: { step: number; body: TransactionBody; counters: CounterUse[] }[];
  facts: Facts;
}

interface Reading {
  held?: ReadonlySet<SignerId>;
  /** One for each payment, where this wallet has the sheet. Otherwise payments are numbered from 1. */
  rows?: { row: number; note?: string | null }[] | undefined;
}

/** Reads the rows from the bytes, and checks every signature. A payout that was partly sent is what is left of it. */
export async function readJoint(
  { store }: Pick<Parts, 'store'>,
  chain: Chain,
  { copies }: Bundle,
  { held = new Set(), rows: sheet }: Reading = {},
): Promise<Joint> {
  checkChain(chain);
  const tokens = tokensOf(chain);
  const vet = vetter(tokens.catalogue);
  const assets = new Map<AssetId, Asset>();
  const assetOf = memoize(async (id: AssetId) => {
    const asset = await tokens.asset(id);
    if (!asset) throw new InvalidTransactionError(`It pays in asset ${id}, which its chain does not have.`);
    const vetted = await vet(asset);
    assets.set(id, vetted);
    return vetted;
  });

  const read = await mapConcurrently(copies, async ({ transaction, counter }) => ({
    instalment: instalmentOf(transaction),
    draft: await adoptDraft(chain, transaction, { held, firstCounter: counter }).catch((error: unknown) =>
      error instanceof SpentTransactionError || error instanceof StaleSlotError
        ? error
        : Promise.reject(error),
    ),
  }));
  const from = payerOf(read.map(({ instalment }) => instalment));

  const batches: BatchDraft[] = [];
  const spent: Joint['spent'] = [];
  let before = 0;
  for (const [step, { instalment, draft }] of read.entries()) {
    const rows = instalment.payments.map(async ({ to, assetId, amount, memo }, i) => {
      const { row = before + i + 1, note = null } = sheet?.[before + i] ?? {};
      const asset = await assetOf(assetId);
      return { row, note, label: null, payment: { to, asset, amount, memo }, problem: null, warnings: [] };
    });
    const batch = { ...instalment, step, rows: await Promise.all(rows) };
    if (draft instanceof Error)
      spent.push({ ...batch, counters: draft instanceof StaleSlotError ? [draft.use] : [] });
    else batches.push({ ...batch, draft });
    before += rows.length;
  }
  if (batches.length === 0) throw read.at(-1)?.draft;
  checkTurns(batches.flatMap(({ draft }) => draft.counters));
  const wallet = await walletFacts(store, chain.rid);
  const { hashVersion } = chain.facts;
  return { from, batches, spent, facts: { ...NO_FACTS, hashVersion, wallet, asset: (id) => assets.get(id) } };
}

/** The review tells of the first turn alone. A signature for a later one would lie in wait, unknown to its signer. */
function checkTurns(uses: CounterUse[]): void {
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
export async function asTheyStand({ batches, facts }: Joint, now: number): Promise<SignedBatch[]> {
  const signed = await mapConcurrently(batches, (batch) => {
    const { chain, body, signatures, awaited } = batch.draft;
    const txRid = transactionRid(body, chain.facts.hashVersion);
    return { ...batch, signed: { txRid, transaction: { ...body, signatures }, awaited, given: [] } };
  });
  return toStored(signed, facts, now);
}
