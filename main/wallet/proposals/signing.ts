import type { Requested } from '../../../shared/contract/call.ts';
import type { SignerId } from '../../../shared/ids.ts';
import type { Warning } from '../../../shared/review.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import type { Chain } from '../../chain.ts';
import type { HashVersion } from '../../postchain/merkle.ts';
import { transactionRid } from '../../postchain/transaction.ts';
import type { SigningRequest } from '../../signing/approvals.ts';
import { LIFETIME_MS, signsLast } from '../../signing/draft.ts';
import { keySignatures } from '../../signing/external.ts';
import type { Drafts, Order, PayoutSource } from '../../signing/order.ts';
import type { Bundle } from '../../signing/request-file.ts';
import { signWithKeys } from '../../signing/sign.ts';
import { isUndecided } from '../../signing/variant-lookup.ts';
import { walletFacts } from '../../signing/wallet-facts.ts';
import type { Store } from '../../store/store.ts';
import type { ProposalRecord, Sharing } from '../../store/tables/proposals.ts';
import { readDraft, signedBy, wantedOf } from './checking.ts';
import { bundleId, onlyCopy } from './copies.ts';
import type { ProposalDependencies } from './dependencies.ts';
import { ProposalError } from './errors.ts';
import { chooseVariant } from './last-signature.ts';
import { checkOffline } from './offline.ts';
import { draftPayoutShare } from './payouts.ts';
import { sendIfComplete } from './sending.ts';
import { withOwnStance } from './sharing.ts';
import { groupIn, readyVariant, variantOf, wantedVariant, withVariant } from './variants.ts';
import { teamViewOf, wordsOf } from './view.ts';
import { asShared, declineWarnings, FROM_A_FILE } from './warnings.ts';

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
  const bundle = await toSign(deps.store, proposal, await proposals.bundleOf(proposal), held);
  const chain = await proposals.reach(proposal.chainRid, proposal.genesis === null);
  const { sharing, isOwn } = proposal;
  const team = sharing && teamViewOf(sharing, await deps.store.teams.get(sharing.teamId));
  const warnings = team ? declineWarnings(team) : isOwn ? [] : [FROM_A_FILE];
  if (chain) return requestShare(deps, bundle, { warnings, sharing });
  return approvals.ask(await prepareOffline(deps, proposal, bundle, { version, warnings }));
}

/** Of several variants, a colleague's own, or the one that the proposer has chosen or may choose. */
async function toSign(
  store: Store,
  { variants, steps }: ProposalRecord,
  bundle: Bundle,
  held: ReadonlySet<SignerId>,
) {
  if (!isUndecided(variants)) return bundle;
  const positions = steps.map(({ position }) => position);
  const chosen = (await store.choices.get(groupIn(bundle) ?? ''))?.join();
  const variant =
    variants.find(({ signers }) => signers.join() === chosen) ??
    readyVariant(variants, positions) ??
    wantedVariant(variants, positions, held);
  return variant ? withVariant(bundle, variant) : bundle;
}

/** This wallet's part of what others sign too. What it signs goes into the proposal. */
export async function requestShare(
  deps: ProposalDependencies,
  bundle: Bundle,
  {
    payout,
    warnings,
    declined,
    sharing,
  }: { payout?: PayoutSource | undefined; sharing: Sharing | null } & Pick<Order, 'warnings' | 'declined'>,
): Promise<Requested> {
  const { transactions, approvals, proposals, payouts, store, host } = deps;
  let choosesOn: Chain | null = null;
  const order: Order = {
    chainRid: bundle.chainRid,
    delivery: 'share',
    warnings,
    declined,
    words: sharing ? wordsOf(sharing, await store.teams.get(sharing.teamId)) : undefined,
    async draft(chain, { held }) {
      const drafts: Drafts = bundle.isPayout
        ? await draftPayoutShare(deps, chain, bundle, { held, payout })
        : [await readDraft(chain, onlyCopy(bundle), held)];
      choosesOn = drafts.some(signsLast) ? chain : null;
      return asShared(drafts, sharing !== null);
    },
    async check() {
      const id = bundleId(bundle);
      if (choosesOn) await chooseVariant(deps, choosesOn, id, bundle);
      else if (await store.proposals.get(id)) await proposals.findKept(id);
    },
    after: (outcome) => sendIfComplete(deps, outcome),
    onProgress: (done, total) => payouts.report('Signing', done, total),
    async store(signed) {
      const byStep = new Map(signed.map(({ draft, signed }) => [draft.batch?.step ?? 0, signed]));
      const copies = bundle.copies.map((copy, step) => ({
        ...copy,
        transaction: byStep.get(step)?.transaction ?? copy.transaction,
      }));
      const variants = signed[0]?.signed.variants?.map((_, i) =>
        variantOf(copies.map((_, step) => byStep.get(step)?.variants?.[i])),
      );
      const share = (known: Sharing | null) => {
        const present = known ?? sharing;
        return present && withOwnStance(present, null, host.clock.now());
      };
      const { id } = await proposals.importCopy(
        { ...bundle, copies, variants },
        { isOwn: true, payout, share },
      );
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
