import type { Opened } from '../../../shared/contract/proposals.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { ChainRid, TxRid } from '../../../shared/ids.ts';
import { createMutex } from '../../../shared/mutex.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { Pollers } from '../../async/poller.ts';
import type { Chain } from '../../chain.ts';
import { decodeTransaction } from '../../postchain/transaction.ts';
import { NO_FACTS } from '../../review/facts.ts';
import { listInWords, signerInWords } from '../../review/words.ts';
import type { Bundle } from '../../signing/request-file.ts';
import type { ProposalRecord, Step, StoredCopy } from '../../store/tables/proposals.ts';
import { walletFacts } from '../accounts/names.ts';
import type { Parts } from '../calls.ts';
import { checkTurn, findingsOf, readDraft, signedBy } from './checking.ts';
import { bundleId, mergeBundles, onlyCopy, withClaimsOf } from './copies.ts';
import { OutOfReachError, ProposalError } from './errors.ts';
import { courseOf } from './following.ts';
import type { Backing } from './offers.ts';
import { keptFindings, offlineFindings } from './offline.ts';

const LOOK_EVERY_MS = 15_000;

type Needs = Pick<Parts, 'host' | 'presence' | 'store' | 'announce' | 'chains' | 'transactions'>;

interface Taking {
  offline?: boolean;
  isOwn?: boolean;
  backing?: Backing | undefined;
}

/** Transactions that gather signatures, from their first copy until they are sent or can never be. */
export class Proposals {
  readonly #parts: Needs;
  readonly #pollers: Pollers<ChainRid>;
  /** So that of two copies opened at once, neither overwrites the other's signatures. */
  readonly #inTurn = createMutex();

  constructor(parts: Needs) {
    this.#parts = parts;
    this.#pollers = new Pollers(parts.presence, (chainRid) =>
      this.#follow(chainRid).catch((error) => {
        parts.host.report(error);
        return LOOK_EVERY_MS;
      }),
    );
  }

  async find(id: string): Promise<ProposalRecord> {
    const proposal = await this.#parts.store.proposals.get(id);
    if (proposal) return proposal;
    throw new ProposalError('That proposal is no longer here: it has been sent or removed.');
  }

  /** For what is about to be signed or sent. */
  async findKept(id: string): Promise<ProposalRecord> {
    const proposal = await this.find(id);
    if (proposal.isDiscarded) throw new ProposalError('You discarded this proposal. Restore it first.');
    return proposal;
  }

  async bundleOf({ id, chainRid, isPayout }: ProposalRecord): Promise<Bundle> {
    const copies = await mapConcurrently(
      await this.#parts.store.proposals.copies(id),
      ({ bytes, txRid, counter }) => ({
        transaction: decodeTransaction(bytes),
        txRid: txRid ?? undefined,
        counter: counter ?? undefined,
      }),
    );
    return { chainRid, copies, isPayout };
  }

  /** Null where the chain is out of reach and the user has agreed to do without it. */
  async reach(chainRid: ChainRid, offline: boolean): Promise<Chain | null> {
    const { chains } = this.#parts;
    try {
      return await chains.reread(chainRid);
    } catch (error) {
      if (!(error instanceof LatchkeyError)) throw error;
      if (offline) return null;
      throw new OutOfReachError(
        (await chains.isOn(chainRid))
          ? `Its chain cannot be read just now. ${error.message}`
          : `It is for another chain, ${chainRid}, which is on none of the networks that are turned on.`,
        { nodeWords: error.nodeWords },
      );
    }
  }

  /** Checks a copy, every signature included, and adds what it brings to the proposal that it is of. */
  async takeIn(brought: Bundle, { offline = false, isOwn = false, backing }: Taking): Promise<Opened> {
    const { store, host } = this.#parts;
    const { chainRid } = brought;
    const id = bundleId(brought);
    const [chain, wallet] = await Promise.all([this.reach(chainRid, offline), walletFacts(store, chainRid)]);
    return this.#inTurn(async () => {
      const known = await store.proposals.get(id);
      const now = host.clock.now();
      const kept = !chain && known?.genesis ? known : null;
      const check = (each: Bundle) => {
        if (chain) return findingsOf(this.#parts, chain, each);
        return kept ? keptFindings(kept, each) : offlineFindings(each, wallet, now);
      };

      let bundle = brought;
      if (known) {
        const stored = await this.bundleOf(known);
        const claimed = withClaimsOf(stored, brought);
        await check(claimed);
        bundle = mergeBundles(stored, claimed);
      }
      const { genesis, review, steps, draftHeight, tallies, ahead, copies } = await check(bundle);
      if (!known) checkUnshared(steps, await store.proposals.list());
      if (chain) await backing?.bind(id, chain, bundle);
      const signed = signedBy({ tallies });
      const hasSigned = signed.some((signer) => wallet.keys.has(signer));
      const proposal = {
        ...{ id, chainRid, createdAt: now, isDiscarded: false, ...known },
        ...{
          genesis,
          review,
          steps,
          draftHeight,
          tallies,
          ahead,
          missed: kept?.missed ?? 0,
          ending: kept?.ending ?? null,
        },
        ...{ isPayout: bundle.isPayout, size: copies.length, txRid: copies[0]?.txRid ?? null },
        isOwn: isOwn || hasSigned || (known?.isOwn ?? false),
      };
      await this.#save(proposal, copies);
      this.wake(chainRid);

      const added = signed.filter((signer) => known && !signedBy(known).includes(signer));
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
    const { chains, transactions } = this.#parts;
    return this.#inTurn(async () => {
      const proposal = await this.find(id);
      const chain = await chains.reread(proposal.chainRid);
      const draft = await readDraft(chain, onlyCopy(await this.bundleOf(proposal)));
      await checkTurn(chain, draft.counters);
      const txRid = await transactions.sendSigned(draft);
      await this.#remove(id);
      return txRid;
    });
  }

  setDiscarded(id: string, isDiscarded: boolean): Promise<void> {
    return this.#inTurn(async () => this.#save({ ...(await this.find(id)), isDiscarded }));
  }

  async resume(): Promise<void> {
    for (const { chainRid } of await this.#parts.store.proposals.list()) this.wake(chainRid);
  }

  wake(chainRid: ChainRid): void {
    void this.#pollers.wake(chainRid);
  }

  stop(): Promise<void> {
    return this.#pollers.stop();
  }

  async #follow(chainRid: ChainRid): Promise<number | null> {
    const { store, chains, host } = this.#parts;
    const open = (await store.proposals.list()).filter((each) => each.chainRid === chainRid && !each.ending);
    for (const proposal of open) {
      const { id, genesis, review } = proposal;
      // Silence changes nothing, but a wallet that never sees the chain has only its clock to go by.
      const isPast = !genesis && review.deadline !== null && host.clock.now() > review.deadline;
      const course = await chains
        .open(chainRid)
        .then((chain) => courseOf(store, proposal, chain))
        .catch(() =>
          isPast && proposal.isDiscarded ? ({ ...proposal, ending: 'expired' } as const) : proposal,
        );
      const { ending, ahead, steps, missed } = course;
      if (ending === null && ahead === proposal.ahead && steps.length === proposal.steps.length) continue;
      await this.#inTurn(async () => {
        const present = await store.proposals.get(id);
        if (present) await this.#save({ ...present, ending, ahead, steps, missed });
      });
    }
    return open.length > 0 ? LOOK_EVERY_MS : null;
  }

  /** What is discarded goes once nothing that this wallet put into it can take effect. */
  async #save(proposal: ProposalRecord, copies?: StoredCopy[]): Promise<void> {
    const { id, isDiscarded, isOwn, ending } = proposal;
    if (isDiscarded && (ending || !isOwn)) return this.#remove(id);
    await this.#parts.store.proposals.save(proposal, copies);
    this.#parts.announce('proposals');
  }

  async #remove(id: string): Promise<void> {
    await this.#parts.store.proposals.remove(id);
    this.#parts.announce('proposals');
  }
}

/** A transaction that two proposals held would land once, and the rows of one of them would pass for unpaid. */
function checkUnshared(steps: Step[], others: ProposalRecord[]): void {
  const ids = new Set(steps.map(({ id }) => id));
  if (others.some((other) => other.steps.some(({ id }) => ids.has(id)))) {
    throw new ProposalError('One of its transactions is in another proposal under Approvals. Use that one.');
  }
}
