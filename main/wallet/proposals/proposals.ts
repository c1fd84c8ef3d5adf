import { EventEmitter } from 'node:events';
import type { OpenedProposal } from '../../../shared/contract/proposals.ts';
import { expectedFailure } from '../../../shared/errors.ts';
import type { ChainRid, TxRid } from '../../../shared/ids.ts';
import { listInWords } from '../../../shared/plural.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { createMutex } from '../../async/mutex.ts';
import type { Chain } from '../../chain.ts';
import { decodeTransaction } from '../../postchain/transaction.ts';
import { NO_FACTS } from '../../review/facts.ts';
import { signerInWords } from '../../review/words.ts';
import type { PayoutSource } from '../../signing/order.ts';
import type { Bundle } from '../../signing/request-file.ts';
import type { Transactions } from '../../signing/transactions.ts';
import { walletFacts } from '../../signing/wallet-facts.ts';
import type { Watcher } from '../../signing/watcher.ts';
import type { Store } from '../../store/store.ts';
import type { ProposalRecord, ProposalStep, Sharing } from '../../store/tables/proposals.ts';
import type { Announce } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import { bindRows } from '../payouts/batches.ts';
import { readJoint, toStoredAsSigned } from '../payouts/joint.ts';
import { withRowNumbers } from '../payouts/row-numbers.ts';
import { checkCounterIsNext, checkProposal, readDraft, signedBy } from './checking.ts';
import { bundleId, mergeBundles, onlyCopy, withClaimsOf } from './copies.ts';
import { OutOfReachError, ProposalError } from './errors.ts';
import { checkOffline, extendCheckOffline } from './offline.ts';
import { hasDeclined, lacksProposer, revised, withOwnStance } from './sharing.ts';
import { groupIn } from './variants.ts';

interface Dependencies {
  host: Host;
  store: Store;
  announce: Announce;
  chains: Chains;
  transactions: Transactions;
  watcher: Watcher;
}

interface ImportOptions {
  offline?: boolean;
  isOwn?: boolean;
  payout?: PayoutSource | undefined;
  /** What becomes of its place in a team. By default, the team is told of any signature that the copy adds. */
  share?(known: Sharing | null): Sharing | null;
}

/** Transactions that gather signatures, from their first copy until they are sent or can never be. */
export class Proposals extends EventEmitter<{ due: [teamId: string] }> {
  readonly #deps: Dependencies;

  /** So that of two copies opened at once, neither overwrites the other's signatures. */
  readonly #serially = createMutex();

  constructor(deps: Dependencies) {
    super();
    this.#deps = deps;
    const changed = () => deps.announce('proposals');
    // A joint payout that is being sent shows its progress.
    deps.watcher.on('proposal', changed).on('transaction', changed);
  }

  async find(id: string): Promise<ProposalRecord> {
    const proposal = await this.#deps.store.proposals.get(id);
    if (proposal) return proposal;
    throw new ProposalError('That proposal is no longer here: it has been sent or removed.');
  }

  /** For what is about to be signed or sent. */
  async findKept(id: string): Promise<ProposalRecord> {
    const proposal = await this.find(id);
    if (proposal.isDiscarded) throw new ProposalError('You discarded this proposal. Restore it first.');
    if (hasDeclined(proposal.sharing, 'proposer')) throw new ProposalError('Its proposer has withdrawn it.');
    if (lacksProposer(proposal.sharing)) {
      throw new ProposalError(
        'It has come only by way of a colleague. Its proposer’s own message is yet to arrive, or they are no longer in the team.',
      );
    }
    return proposal;
  }

  async bundleOf({ id, chainRid, isPayout, variants }: ProposalRecord): Promise<Bundle> {
    const copies = await mapConcurrently(
      await this.#deps.store.proposals.copies(id),
      ({ bytes, txRid, counter, rows }) => ({
        transaction: decodeTransaction(bytes),
        txRid: txRid ?? undefined,
        counter: counter ?? undefined,
        rows: rows ?? undefined,
      }),
    );
    return { chainRid, copies, isPayout, variants: variants ?? undefined };
  }

  /** Null where the chain is out of reach and the user has agreed to do without it. */
  async reach(chainRid: ChainRid, offline: boolean): Promise<Chain | null> {
    const { chains } = this.#deps;
    try {
      return await chains.reread(chainRid);
    } catch (error) {
      const { message, nodeWords } = expectedFailure(error);
      if (offline) return null;
      throw new OutOfReachError(
        (await chains.isOn(chainRid))
          ? `Its chain cannot be read just now. ${message}`
          : `It is for another chain, ${chainRid}, which is on none of the networks that are turned on.`,
        { nodeWords },
      );
    }
  }

  /** Checks a copy, every signature included, and adds what it brings to the proposal that it is of. */
  async importCopy(
    brought: Bundle,
    { offline = false, isOwn = false, payout, share }: ImportOptions,
  ): Promise<OpenedProposal> {
    const { store, host, announce, transactions, watcher } = this.#deps;
    const { chainRid } = brought;
    const id = bundleId(brought);
    const [chain, wallet] = await Promise.all([this.reach(chainRid, offline), walletFacts(store, chainRid)]);
    return this.#serially(async () => {
      const known = await store.proposals.get(id);
      const now = host.clock.now();
      const check = (each: Bundle) => {
        if (chain) return checkProposal(this.#deps, chain, each);
        return known?.genesis ? extendCheckOffline(known, each) : checkOffline(each, wallet, now);
      };

      let bundle = groupIn(brought) ? mergeBundles(brought, brought) : brought;
      if (known) {
        const stored = await this.bundleOf(known);
        const claimed = withClaimsOf(stored, brought);
        await check(claimed);
        bundle = mergeBundles(stored, claimed);
      }
      if (payout) bundle = withRowNumbers(bundle, payout.rows);
      const { genesis, review, steps, draftHeight, tallies, ahead, missed, ending, variants, copies } =
        await check(bundle);
      if (!known) checkUnshared(steps, await store.proposals.list());
      // Before the proposal is stored, and so before any copy of it can leave.
      if (chain && payout) {
        const { drafts } = await readJoint(chain, bundle, { sheet: payout });
        // A proposer who holds none of the keys was shown no review, but what a review refuses is refused.
        await transactions.review(drafts);
        await bindRows(store, payout, await toStoredAsSigned(store, drafts, now), id);
        announce('payouts');
      }
      const signed = signedBy({ tallies });
      const hasSigned = signed.some((signer) => wallet.keys.has(signer));
      const added = signed.filter((signer) => known && !signedBy(known).includes(signer));
      const shared = known?.sharing ?? null;
      const proposal = {
        ...{ id, chainRid, createdAt: now, isDiscarded: false, ...known },
        ...{ genesis, review, steps, tallies, ahead, missed, ending, variants },
        sharing: share ? share(shared) : shared && added.length > 0 ? revised(shared) : shared,
        draftHeight: known && draftHeight === 0 ? known.draftHeight : draftHeight,
        ...{ isPayout: bundle.isPayout, size: copies.length, txRid: copies[0]?.txRid ?? null },
        isOwn: isOwn || hasSigned || (known?.isOwn ?? false),
      };
      await store.proposals.save(
        proposal,
        copies.map((copy, i) => ({ ...copy, rows: bundle.copies[i]?.rows ?? null })),
      );
      this.#changed(proposal.sharing);
      watcher.proposalPoller.wake(id);

      const names = listInWords(added.map((signer) => signerInWords(signer, { ...NO_FACTS, wallet })));
      const notes = [
        known && (names ? `Added the signature of ${names}.` : 'That brings no new signature.'),
        hasSigned && !names && 'This wallet has signed it already.',
      ];
      return { id, news: notes.filter(Boolean).join(' ') || null };
    });
  }

  /** For one that is not a payout. */
  send(id: string): Promise<TxRid> {
    const { store, chains, transactions, announce } = this.#deps;
    return this.#serially(async () => {
      const proposal = await this.find(id);
      const chain = await chains.reread(proposal.chainRid);
      const draft = await readDraft(chain, onlyCopy(await this.bundleOf(proposal)));
      await checkCounterIsNext(chain, draft.counters);
      // A co-signer may have sent it at any time since then.
      const txRid = await transactions.sendSigned({ ...draft, height: proposal.draftHeight });
      // A team's stays, to be seen confirmed as the colleagues see it.
      if (!proposal.sharing) await store.proposals.remove(id);
      announce('proposals');
      return txRid;
    });
  }

  setDiscarded(id: string, isDiscarded: boolean): Promise<void> {
    return this.#serially(async () => {
      const { store, host } = this.#deps;
      const { sharing } = await this.find(id);
      const isProposer = sharing && sharing.proposer === sharing.self;
      const withdrawn = isProposer ? withOwnStance(sharing, isDiscarded ? '' : null, host.clock.now()) : null;
      if (withdrawn) await store.proposals.setSharing(id, withdrawn);
      await store.proposals.setDiscarded(id, isDiscarded);
      this.#changed(withdrawn);
    });
  }

  /** Changes its place in a team, if the proposal is here. */
  share(id: string, change: (known: Sharing | null) => Sharing | null): Promise<void> {
    return this.#serially(async () => {
      const proposal = await this.#deps.store.proposals.get(id);
      if (!proposal) return;
      const sharing = change(proposal.sharing);
      await this.#deps.store.proposals.setSharing(id, sharing);
      this.#changed(sharing);
    });
  }

  #changed(sharing: Sharing | null): void {
    this.#deps.announce('proposals', 'logins');
    if (sharing && sharing.revision > sharing.posted) this.emit('due', sharing.teamId);
  }
}

/** A transaction that two proposals held would land once, and the rows of one of them would pass for unpaid. */
function checkUnshared(steps: ProposalStep[], others: ProposalRecord[]): void {
  const ids = new Set(steps.map(({ id }) => id));
  if (others.some((other) => other.steps.some(({ id }) => ids.has(id)))) {
    throw new ProposalError('One of its transactions is in another proposal under Approvals. Use that one.');
  }
}
