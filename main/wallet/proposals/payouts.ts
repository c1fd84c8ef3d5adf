import { randomUUID } from 'node:crypto';
import type { SignerId } from '../../../shared/ids.ts';
import type { Warning } from '../../../shared/review.ts';
import type { Chain } from '../../chain.ts';
import { rowWarnings } from '../../review/row-warnings.ts';
import type { Drafts, PayoutSource } from '../../signing/order.ts';
import { receiptOf } from '../../signing/outbox.ts';
import type { Bundle } from '../../signing/request-file.ts';
import { checkSigners, comparisonOf } from '../../signing/transactions.ts';
import { checkFunds, checkNoneQueued } from '../payouts/checks.ts';
import { readJoint, toStoredAsSigned } from '../payouts/joint.ts';
import { checkRows } from '../payouts/row-checks.ts';
import { checkCounterIsNext } from './checking.ts';
import { bundleId } from './copies.ts';
import type { ProposalDependencies } from './dependencies.ts';
import { ProposalError } from './errors.ts';

/** This wallet's part of a payout that others sign too. Its rows get the checks that a sheet gets. */
export async function draftPayoutShare(
  deps: ProposalDependencies,
  chain: Chain,
  bundle: Bundle,
  { held, payout }: { held: ReadonlySet<SignerId>; payout: PayoutSource | undefined },
): Promise<Drafts> {
  const bound = await deps.store.batches.ofProposal(bundleId(bundle));
  const numbered = bound.flatMap(({ rows }) => rows.map((row) => ({ row })));
  const sheet = payout ?? (bound[0] && { id: bound[0].payoutId, rows: numbered });
  const { from, drafts, spent } = await readJoint(chain, bundle, { held, sheet });
  const rows = await checkRows(
    deps,
    chain,
    from,
    drafts.flatMap(({ batch }) => batch.rows),
  );
  const [first, ...more] = drafts;
  const warnings = [
    ...rowWarnings(rows.map((row) => (row.problem ? { ...row, warnings: [refusal(row.problem)] } : row))),
    ...(spent.length > 0 ? [partlySpent(spent.length)] : []),
  ];
  return [{ ...first, warnings: [...warnings, ...first.warnings] }, ...more];
}

/** Queues what is left of it as a payout of this wallet, whoever has the sheet. Gives that payout's id. */
export async function sendPayout(
  deps: ProposalDependencies,
  proposalId: string,
  bundle: Bundle,
): Promise<string> {
  const { store, chains, watcher, payouts, transactions, host } = deps;
  const chain = await chains.reread(bundle.chainRid);
  const { from, drafts } = await readJoint(chain, bundle);
  checkSigners(drafts, 'send');
  const account = { chainRid: chain.rid, genesis: chain.genesis, accountId: from };
  const rows = drafts.flatMap(({ batch }) => batch.rows);
  await checkCounterIsNext(chain, drafts[0].counters);
  await checkFunds(chain, from, rows);
  const createdAt = host.clock.now();
  const complete = await toStoredAsSigned(store, drafts, createdAt);

  return transactions.exclusively(await comparisonOf(drafts), async () => {
    await checkNoneQueued(store, account);
    const bound = await store.batches.ofProposal(proposalId);
    const id = bound[0]?.payoutId ?? randomUUID();
    const payout = {
      ...account,
      id,
      name: `Proposal ${proposalId.slice(0, 8)}`,
      createdAt,
      ignored: [],
      reading: null,
    };
    if (bound.length === 0 && !(await store.batches.adopt(payout, rows, complete, proposalId))) {
      throw new ProposalError('One of its transactions is in another payout of this wallet. See Payouts.');
    }
    // An earlier sending may have come to a halt at the first of them.
    const halted = bound.find(({ step }) => step === complete[0]?.step);
    const entry = halted && (await store.outbox.get(halted.txRid));
    if (entry && receiptOf(entry).canRetry) await watcher.retry(entry.txRid);
    await store.batches.queue(proposalId, complete);
    payouts.wake(id);
    return id;
  });
}

function refusal(message: string): Warning {
  return { code: 'will-be-refused', severity: 'danger', message };
}

function partlySpent(count: number): Warning {
  const message = `Of its transactions, ${count} can no longer go through: sent already, or out of date. This review leaves ${count === 1 ? 'it' : 'them'} out.`;
  return { code: 'partly-spent', severity: 'caution', message };
}
