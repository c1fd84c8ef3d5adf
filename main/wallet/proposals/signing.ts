import type { Requested } from '../../../shared/contract/call.ts';
import type { Warning } from '../../../shared/review.ts';
import type { HashVersion } from '../../postchain/merkle.ts';
import { decodeTransaction, type Transaction, transactionRid } from '../../postchain/transaction.ts';
import { type Approvable, ReviewAgainError } from '../../signing/approvals.ts';
import { LIFETIME_MS } from '../../signing/draft.ts';
import { adoptDraft } from '../../signing/foreign.ts';
import type { Copy } from '../../signing/request-file.ts';
import type { ProposalRecord } from '../../store/tables/proposals.ts';
import { walletFacts } from '../accounts/names.ts';
import type { Parts } from '../parts.ts';
import { signedBy, usesAhead, wantedOf } from './checking.ts';
import { proposalId } from './copies.ts';
import { ProposalError } from './errors.ts';
import { firstCounterOf } from './file.ts';
import { offlineFindings, signOffline } from './offline.ts';
import type { Bind } from './proposals.ts';
import { asShared, FROM_A_FILE } from './warnings.ts';

export async function requestSignature(parts: Parts, id: string, version?: HashVersion): Promise<Requested> {
  const { proposals, custody, approvals } = parts;
  const [proposal, held] = await Promise.all([proposals.find(id), custody.held()]);
  if (proposal.isDiscarded) throw new ProposalError('You discarded this proposal. Restore it first.');
  if (!wantedOf(proposal).some((signer) => held.has(signer))) {
    throw new ProposalError(
      signedBy(proposal).some((signer) => held.has(signer))
        ? 'This wallet has signed it already. Pass it on to those who have not.'
        : 'It waits for no key of this wallet.',
    );
  }
  const copy = { transaction: decodeTransaction(proposal.bytes), counter: firstCounterOf(proposal) };
  const chain = await proposals.reach(proposal.chainRid, proposal.genesis === null);
  const warnings = proposal.isOwn ? [] : [FROM_A_FILE];
  if (chain) return approvals.ask(await prepareShare(parts, copy, { warnings }));
  const prepared = await prepareOffline(parts, proposal, version);
  return approvals.ask({ ...prepared, review: warned(prepared.review, warnings) });
}

function warned<Shown extends { warnings: Warning[] }>(shown: Shown, warnings: Warning[]): Shown {
  return { ...shown, warnings: [...shown.warnings, ...warnings] };
}

/** This wallet's part of a transaction that others sign too. What it signs goes into the proposal. */
export async function prepareShare(
  { transactions, proposals }: Parts,
  copy: Copy,
  { bind, warnings = [] }: { bind?: Bind | undefined; warnings?: Warning[] },
): Promise<Approvable> {
  const prepared = await transactions.prepare({
    chainRid: copy.transaction.chainRid,
    delivery: 'share',
    async draft(chain, { held }) {
      const draft = await adoptDraft(chain, copy.transaction, { held, firstCounter: copy.counter });
      return warned(asShared(draft, await usesAhead(chain, draft.counters)), warnings);
    },
    take: async ({ transaction }) =>
      void (await proposals.takeIn({ ...copy, transaction }, { isOwn: true, bind })),
  });
  return endingInProposal(prepared, copy.transaction);
}

function endingInProposal(approvable: Approvable, transaction: Transaction): Approvable {
  return {
    ...approvable,
    async carryOut() {
      await approvable.carryOut().catch((error: unknown) => {
        const isRenewed = error instanceof ReviewAgainError;
        throw isRenewed ? new ReviewAgainError(endingInProposal(error.renewed, transaction)) : error;
      });
      return { kind: 'proposal', id: proposalId(transaction) };
    },
  };
}

async function prepareOffline(
  { store, custody, proposals, host }: Parts,
  proposal: ProposalRecord,
  version: HashVersion | undefined,
): Promise<Approvable> {
  const { id, chainRid } = proposal;
  const transaction = decodeTransaction(proposal.bytes);
  const txRid = proposal.txRid ?? (version && transactionRid(transaction, version));
  if (!txRid) throw new ProposalError('Say which hash version its chain has: the digest depends on it.');
  const wallet = await walletFacts(store, chainRid);
  const now = host.clock.now();
  const own = wantedOf(proposal).filter((signer) => wallet.keys.has(signer));
  return {
    digest: txRid,
    review: offlineFindings(transaction, { wallet, now, claimedRid: txRid }).review,
    lapsesAt: now + LIFETIME_MS,
    place: async () => ({ kind: 'offline', chainRid }),
    async carryOut() {
      const signers = await Promise.all(own.map((signer) => custody.signer(signer)));
      const signed = await signOffline(transaction, txRid, signers);
      await proposals.takeIn({ transaction: signed, txRid }, { offline: true, isOwn: true });
      return { kind: 'proposal', id };
    },
  };
}
