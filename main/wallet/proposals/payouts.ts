import { randomUUID } from 'node:crypto';
import type { Warning } from '../../../shared/review.ts';
import type { Chain } from '../../chain.ts';
import { deadlineOf } from '../../review/review.ts';
import { listInWords } from '../../review/words.ts';
import type { Approvable } from '../../signing/approvals.ts';
import type { Draft } from '../../signing/draft.ts';
import { receiptOf } from '../../signing/outbox.ts';
import type { Bundle } from '../../signing/request-file.ts';
import { WrongSignersError } from '../../signing/transactions.ts';
import type { Parts } from '../calls.ts';
import { checkFunds, checkNoneQueued } from '../payouts/checks.ts';
import { examine } from '../payouts/examine.ts';
import { asTheyStand, readJoint } from '../payouts/joint.ts';
import { payoutRequest } from '../payouts/request.ts';
import { rowWarnings } from '../payouts/warnings.ts';
import { checkTurn, usesAhead } from './checking.ts';
import { bundleId } from './copies.ts';
import { ProposalError } from './errors.ts';
import type { Backing } from './offers.ts';
import { asShared } from './warnings.ts';

/** This wallet's part of a payout that others sign too. Its rows get the checks that a sheet gets. */
export async function preparePayoutShare(
  parts: Parts,
  chain: Chain,
  bundle: Bundle,
  { backing, warnings }: { backing: Backing | undefined; warnings: Warning[] },
): Promise<Approvable> {
  const { store, keyStore, proposals, host } = parts;
  const startedAt = host.clock.now();
  const proposalId = bundleId(bundle);
  const bound = await store.batches.ofProposal(proposalId);
  const { from, batches, spent } = await readJoint(parts, chain, bundle, {
    held: await keyStore.held(),
    rows: backing?.rows ?? bound.flatMap(({ rows }) => rows.map((row) => ({ row }))),
  });
  const id = backing?.payoutId ?? bound[0]?.payoutId ?? '';
  const payout = { id, proposalId, chainRid: chain.rid, genesis: chain.genesis, accountId: from };
  const { rows, facts, gaps } = await examine(
    parts,
    chain,
    payout,
    batches.flatMap(({ rows }) => rows),
  );

  const drafts = batches.map(({ draft }) => draft);
  const [longest] = drafts.toSorted((a, b) => lastsUntil(b) - lastsUntil(a));
  const shared =
    longest &&
    asShared(
      {
        ...longest,
        warnings: [
          ...new Map(drafts.flatMap(({ warnings }) => warnings).map((each) => [each.code, each])).values(),
        ],
      },
      await usesAhead(chain, drafts[0]?.counters ?? []),
    );
  return payoutRequest(parts, {
    ...{ chain, batches, facts, startedAt },
    warnings: [
      ...rowWarnings(rows.map((row) => (row.problem ? { ...row, warnings: [refusal(row.problem)] } : row))),
      ...gaps,
      ...(spent.length > 0 ? [partlySpent(spent.length)] : []),
      ...(shared?.warnings ?? []),
      ...warnings,
    ],
    async keep(signed) {
      const copies = bundle.copies.map((copy, step) => ({
        ...copy,
        transaction: signed.find((each) => each.step === step)?.signed.transaction ?? copy.transaction,
      }));
      return {
        kind: 'proposal',
        id: (await proposals.takeIn({ ...bundle, copies }, { isOwn: true, backing })).id,
      };
    },
  });
}

/** Queues what is left of it as a payout of this wallet, whoever has the sheet. Gives that payout's id. */
export async function sendPayout(parts: Parts, proposalId: string, bundle: Bundle): Promise<string> {
  const { store, chains, outbox, payouts, transactions, host } = parts;
  const chain = await chains.reread(bundle.chainRid);
  const joint = await readJoint(parts, chain, bundle);
  const awaited = new Set(joint.batches.flatMap(({ draft }) => draft.awaited));
  if (awaited.size > 0) {
    throw new WrongSignersError(
      `It cannot be sent yet: it still needs the signature of ${listInWords([...awaited])}.`,
    );
  }
  const account = { chainRid: chain.rid, genesis: chain.genesis, accountId: joint.from };
  const rows = joint.batches.flatMap(({ rows }) => rows);
  await checkTurn(chain, joint.batches[0]?.draft.counters ?? []);
  await checkFunds(chain, joint.from, rows);
  const createdAt = host.clock.now();
  const complete = await asTheyStand(joint, createdAt);

  return transactions.inTurn(async () => {
    await checkNoneQueued(parts, account);
    const bound = await store.batches.ofProposal(proposalId);
    const id = bound[0]?.payoutId ?? randomUUID();
    const payout = { ...account, id, name: `Proposal ${proposalId.slice(0, 8)}`, createdAt, ignored: [] };
    if (bound.length === 0 && !(await store.batches.adopt(payout, rows, complete, proposalId))) {
      throw new ProposalError('One of its transactions is in another payout of this wallet. See Payouts.');
    }
    // An earlier sending may have come to a halt at the first of them.
    const halted = bound.find(({ step }) => step === complete[0]?.step);
    const entry = halted && (await store.outbox.get(halted.txRid));
    if (entry && receiptOf(entry).canRetry) await outbox.retry(entry.txRid);
    await store.batches.queue(proposalId, complete);
    await payouts.resume();
    return id;
  });
}

function lastsUntil({ body }: Draft): number {
  return deadlineOf(body.operations) ?? Number.MAX_SAFE_INTEGER;
}

function refusal(message: string): Warning {
  return { code: 'will-be-refused', severity: 'danger', message };
}

function partlySpent(count: number): Warning {
  const message = `Of its transactions, ${count} can no longer land: sent already, or void. This review leaves ${count === 1 ? 'it' : 'them'} out.`;
  return { code: 'partly-spent', severity: 'caution', message };
}
