import type { Requested } from '../../../shared/contract/call.ts';
import { decodeTransaction, transactionRid } from '../../postchain/transaction.ts';
import { paymentsIn } from '../../review/payout.ts';
import { StaleRequestError } from '../../signing/approvals.ts';
import { tokensOf } from '../../signing/chain.ts';
import type { Intent } from '../../signing/draft.ts';
import type { PayoutRecord } from '../../store/tables/payouts.ts';
import { joinPlans } from '../../tokens/plan.ts';
import type { Parts } from '../parts.ts';
import type { Bind } from '../proposals/proposals.ts';
import { checkReplacements, type PayableRow } from './drafting.ts';
import { PAID_BEFORE, transferOf } from './examine.ts';
import { maxTransactionBytes, PayoutRefusedError, split } from './split.ts';

/**
 * Where others must sign, each transaction of a payout is a proposal: this one takes as many of the open
 * rows as fit. They are bound to bytes that the outbox follows as handed back, so whoever sends the
 * proposal, they are seen to be paid, and they are not offered again while it can land.
 */
export async function offerPayout(parts: Parts, payout: PayoutRecord, refusal: Error): Promise<Requested> {
  const { store, chains, outbox, offers, host, announce } = parts;
  const { id, chainRid, genesis, accountId } = payout;
  const known = (await store.batches.of(id)).length;
  const rows = (await store.payouts.open(id)).filter(
    (row): row is typeof row & PayableRow => row.payment !== null && row.problem === null,
  );

  const intent: Intent = async (chain, context) => {
    const tokens = tokensOf(chain);
    const points = await tokens.access.points(accountId, context.moment.time);
    // Points come back while the signatures are gathered.
    const limits = {
      maxBytes: await maxTransactionBytes(chain),
      points: points && { ...points, available: points.max },
    };
    const transfers = rows.map(({ payment }) => transferOf(accountId, payment));
    for await (const group of split(tokens.planTransfers(transfers, context), limits))
      return joinPlans(group);
    throw new PayoutRefusedError('No row of this payout is open to a new signature.');
  };

  const bind: Bind = async (proposal) => {
    const transaction = decodeTransaction(proposal.bytes);
    const txRid = transactionRid(transaction, (await chains.open(chainRid)).facts.hashVersion);
    const taken = paymentsIn(transaction).flatMap(({ opIndex }, i) =>
      rows[i] ? { ...rows[i], opIndex } : [],
    );
    checkReplacements([{ draft: proposal, rows: taken }], await store.batches.of(id));
    const entry = {
      ...{ ...proposal, txRid, genesis, accounts: [accountId], signedAt: host.clock.now() },
      ...({ progress: { state: 'paused' }, live: true, node: null, handedBack: true } as const),
    };
    const notes = taken.flatMap(({ opIndex, note }) => (note ? { txRid, opIndex, note } : []));
    if (!(await store.batches.bind(id, known, [{ entry, rows: taken.map(({ row }) => row), notes }]))) {
      throw new StaleRequestError('The payout has changed since this proposal was drafted.');
    }
    await outbox.resume();
    announce('payouts', 'activity');
  };

  const repeats = rows.filter(({ warnings }) => warnings.some(({ code }) => code === PAID_BEFORE));
  const note = [
    'A proposal is one transaction. If not all rows fit, review the payout again for the rest.',
    ...(repeats[0]
      ? [`Some rows were paid before, the first being row ${repeats[0].row}: this pays them again.`]
      : []),
  ].join(' ');
  return offers.make(chainRid, intent, refusal, { note, bind });
}
