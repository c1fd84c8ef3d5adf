import type { Requested } from '../../../shared/contract/call.ts';
import type { Warning } from '../../../shared/review.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import type { Chain } from '../../chain.ts';
import type { HashVersion } from '../../postchain/merkle.ts';
import { transactionRid } from '../../postchain/transaction.ts';
import { type Approvable, ReviewAgainError } from '../../signing/approvals.ts';
import { LIFETIME_MS } from '../../signing/draft.ts';
import { adoptDraft } from '../../signing/foreign.ts';
import type { Bundle } from '../../signing/request-file.ts';
import type { ProposalRecord } from '../../store/tables/proposals.ts';
import { walletFacts } from '../accounts/names.ts';
import type { Parts } from '../calls.ts';
import { signedBy, usesAhead, wantedOf } from './checking.ts';
import { bundleId, onlyCopy } from './copies.ts';
import { ProposalError } from './errors.ts';
import type { Backing } from './offers.ts';
import { offlineFindings, signOffline } from './offline.ts';
import { preparePayoutShare } from './payouts.ts';
import { asShared, FROM_A_FILE } from './warnings.ts';

export async function requestSignature(parts: Parts, id: string, version?: HashVersion): Promise<Requested> {
  const { proposals, keyStore, approvals } = parts;
  const [proposal, held] = await Promise.all([proposals.findKept(id), keyStore.held()]);
  if (!wantedOf(proposal).some((signer) => held.has(signer))) {
    throw new ProposalError(
      signedBy(proposal).some((signer) => held.has(signer))
        ? 'This wallet has signed it already. Pass it on to those who have not.'
        : 'It waits for no key of this wallet.',
    );
  }
  const bundle = await proposals.bundleOf(proposal);
  const chain = await proposals.reach(proposal.chainRid, proposal.genesis === null);
  const warnings = proposal.isOwn ? [] : [FROM_A_FILE];
  if (chain) return approvals.ask(await prepareShare(parts, chain, bundle, { warnings }));
  const prepared = await prepareOffline(parts, proposal, bundle, version);
  return approvals.ask({ ...prepared, review: warned(prepared.review, warnings) });
}

function warned<Shown extends { warnings: Warning[] }>(shown: Shown, warnings: Warning[]): Shown {
  return { ...shown, warnings: [...shown.warnings, ...warnings] };
}

/** This wallet's part of what others sign too. What it signs goes into the proposal. */
export async function prepareShare(
  parts: Parts,
  chain: Chain,
  bundle: Bundle,
  { backing, warnings = [] }: { backing?: Backing | undefined; warnings?: Warning[] },
): Promise<Approvable> {
  const { transactions, proposals, payouts } = parts;
  if (bundle.isPayout)
    return payouts.working(() => preparePayoutShare(parts, chain, bundle, { backing, warnings }));
  const copy = onlyCopy(bundle);
  const prepared = await transactions.prepare({
    chainRid: copy.transaction.chainRid,
    delivery: 'share',
    async draft(chain, { held }) {
      const draft = await adoptDraft(chain, copy.transaction, { held, firstCounter: copy.counter });
      return warned(asShared(draft, await usesAhead(chain, draft.counters)), warnings);
    },
    take: async ({ transaction }) =>
      void (await proposals.takeIn({ ...bundle, copies: [{ ...copy, transaction }] }, { isOwn: true })),
  });
  return endingInProposal(prepared, bundleId(bundle));
}

function endingInProposal(approvable: Approvable, id: string): Approvable {
  return {
    ...approvable,
    async carryOut() {
      await approvable.carryOut().catch((error: unknown) => {
        const isRenewed = error instanceof ReviewAgainError;
        throw isRenewed ? new ReviewAgainError(endingInProposal(error.renewed, id)) : error;
      });
      return { kind: 'proposal', id };
    },
  };
}

async function prepareOffline(
  { store, keyStore, proposals, host }: Parts,
  proposal: ProposalRecord,
  bundle: Bundle,
  version: HashVersion | undefined,
): Promise<Approvable> {
  const { id, chainRid } = proposal;
  const copies = await mapConcurrently(bundle.copies, (copy) => {
    const txRid = copy.txRid ?? (version && transactionRid(copy.transaction, version));
    if (txRid) return { ...copy, txRid };
    throw new ProposalError('Say which hash version its chain has: the digest depends on it.');
  });
  const wallet = await walletFacts(store, chainRid);
  const now = host.clock.now();
  const own = wantedOf(proposal).filter((signer) => wallet.keys.has(signer));
  const { review, payments } = await offlineFindings({ ...bundle, copies }, wallet, now);
  return {
    digest: copies.map(({ txRid }) => txRid).join(''),
    review,
    payments,
    lapsesAt: now + LIFETIME_MS,
    place: async () => ({ kind: 'offline', chainRid }),
    async carryOut() {
      const signers = await Promise.all(own.map((signer) => keyStore.signer(signer)));
      const signed = await mapConcurrently(copies, async (copy) => ({
        ...copy,
        transaction: await signOffline(copy.transaction, copy.txRid, signers),
      }));
      await proposals.takeIn({ ...bundle, copies: signed }, { offline: true, isOwn: true });
      return { kind: 'proposal', id };
    },
  };
}
