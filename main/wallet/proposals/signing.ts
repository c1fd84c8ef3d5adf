import type { Requested } from '../../../shared/contract/call.ts';
import type { Warning } from '../../../shared/review.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import type { HashVersion } from '../../postchain/merkle.ts';
import { transactionRid } from '../../postchain/transaction.ts';
import type { SigningRequest } from '../../signing/approvals.ts';
import { LIFETIME_MS } from '../../signing/draft.ts';
import { adoptDraft, keySignatures } from '../../signing/external.ts';
import type { Order, PayoutSource } from '../../signing/order.ts';
import type { Bundle } from '../../signing/request-file.ts';
import { signWithKeys } from '../../signing/sign.ts';
import { walletFacts } from '../../signing/wallet-facts.ts';
import type { ProposalRecord } from '../../store/tables/proposals.ts';
import { signedBy, wantedOf } from './checking.ts';
import { onlyCopy } from './copies.ts';
import type { ProposalDependencies } from './dependencies.ts';
import { ProposalError } from './errors.ts';
import { checkOffline } from './offline.ts';
import { draftPayoutShare } from './payouts.ts';
import { asShared, FROM_A_FILE } from './warnings.ts';

export async function requestSignature(
  deps: ProposalDependencies,
  id: string,
  version?: HashVersion,
): Promise<Requested> {
  const { proposals, keyStore, approvals } = deps;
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
  if (chain) return requestShare(deps, bundle, { warnings });
  return approvals.ask(await prepareOffline(deps, proposal, bundle, { version, warnings }));
}

/** This wallet's part of what others sign too. What it signs goes into the proposal. */
export async function requestShare(
  deps: ProposalDependencies,
  bundle: Bundle,
  {
    payout,
    warnings,
    declined,
  }: { payout?: PayoutSource | undefined } & Pick<Order, 'warnings' | 'declined'>,
): Promise<Requested> {
  const { transactions, approvals, proposals, payouts } = deps;
  const order: Order = {
    chainRid: bundle.chainRid,
    delivery: 'share',
    warnings,
    declined,
    async draft(chain, { held }) {
      if (bundle.isPayout) return asShared(await draftPayoutShare(deps, chain, bundle, { held, payout }));
      const { transaction, counter } = onlyCopy(bundle);
      return asShared([await adoptDraft(chain, transaction, { held, firstCounter: counter })]);
    },
    onProgress: (done, total) => payouts.report('Signing', done, total),
    async store(signed) {
      const byStep = new Map(signed.map(({ draft, signed }) => [draft.batch?.step ?? 0, signed.transaction]));
      const copies = bundle.copies.map((copy, step) => ({
        ...copy,
        transaction: byStep.get(step) ?? copy.transaction,
      }));
      const { id } = await proposals.importCopy({ ...bundle, copies }, { isOwn: true, payout });
      return { kind: 'proposal', id };
    },
  };
  return approvals.ask(await payouts.working(() => transactions.prepare(order)));
}

/** With no chain there is no draft: keys sign the digests that the bytes give. */
async function prepareOffline(
  { store, keyStore, proposals, host }: ProposalDependencies,
  proposal: ProposalRecord,
  bundle: Bundle,
  { version, warnings }: { version: HashVersion | undefined; warnings: Warning[] },
): Promise<SigningRequest> {
  const { id, chainRid } = proposal;
  const copies = await mapConcurrently(bundle.copies, (copy) => {
    const txRid = copy.txRid ?? (version && transactionRid(copy.transaction, version));
    if (txRid) return { ...copy, txRid };
    throw new ProposalError('Say which hash version its chain has: the digest depends on it.');
  });
  const wallet = await walletFacts(store, chainRid);
  const now = host.clock.now();
  const own = wantedOf(proposal).filter((signer) => wallet.keys.has(signer));
  const { review, payments } = await checkOffline({ ...bundle, copies }, wallet, now);
  return {
    digest: copies.map(({ txRid }) => txRid).join(''),
    review: { ...review, warnings: [...review.warnings, ...warnings] },
    payments,
    lapsesAt: now + LIFETIME_MS,
    target: async () => ({ kind: 'offline', chainRid }),
    async execute() {
      await keyStore.open();
      const signed = await mapConcurrently(copies, async (copy) => {
        const transaction = { ...copy.transaction, signatures: keySignatures(copy.transaction) };
        return {
          ...copy,
          transaction: await signWithKeys(transaction, copy.txRid, own, (id) => keyStore.signer(id)),
        };
      });
      await proposals.importCopy({ ...bundle, copies: signed }, { offline: true, isOwn: true });
      return { kind: 'proposal', id };
    },
  };
}
