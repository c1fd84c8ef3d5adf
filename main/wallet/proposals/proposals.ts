import type { Opened } from '../../../shared/contract/proposals.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { ChainRid, TxRid } from '../../../shared/ids.ts';
import { oneAtATime } from '../../../shared/turns.ts';
import { decodeTransaction, type Transaction } from '../../postchain/transaction.ts';
import { NO_FACTS } from '../../review/facts.ts';
import { listInWords, signerInWords } from '../../review/words.ts';
import type { Chain } from '../../signing/chain.ts';
import { Pollers } from '../../signing/poller.ts';
import type { Copy } from '../../signing/request-file.ts';
import type { ProposalRecord } from '../../store/tables/proposals.ts';
import { walletFacts } from '../accounts/names.ts';
import type { Parts } from '../parts.ts';
import { type Findings, findingsOf, readDraft, signedBy, usesAhead } from './checking.ts';
import { mergeCopies, proposalId } from './copies.ts';
import { OutOfReachError, ProposalError } from './errors.ts';
import { firstCounterOf } from './file.ts';
import { courseOf } from './following.ts';
import { offlineFindings } from './offline.ts';

const LOOK_EVERY_MS = 15_000;

type Needs = Pick<Parts, 'host' | 'presence' | 'store' | 'announce' | 'chains' | 'transactions'>;

export type Bind = (proposal: Findings) => Promise<void>;

interface Taking {
  offline?: boolean;
  isOwn?: boolean;
  bind?: Bind | undefined;
}

/** Transactions that gather signatures, from their first copy until they are sent or can never be. */
export class Proposals {
  readonly #parts: Needs;
  readonly #pollers: Pollers<ChainRid>;
  /** So that of two copies opened at once, neither overwrites the other's signatures. */
  readonly #inTurn = oneAtATime();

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
  async takeIn(copy: Copy, { offline = false, isOwn = false, bind }: Taking): Promise<Opened> {
    const { store, host, transactions } = this.#parts;
    const { chainRid } = copy.transaction;
    const id = proposalId(copy.transaction);
    const [chain, wallet] = await Promise.all([this.reach(chainRid, offline), walletFacts(store, chainRid)]);
    return this.#inTurn(async () => {
      const known = await store.proposals.get(id);
      const now = host.clock.now();
      const counter = (known && firstCounterOf(known)) ?? copy.counter;
      const check = async (transaction: Transaction): Promise<Findings> =>
        chain
          ? findingsOf(transactions, chain, transaction, counter)
          : offlineFindings(transaction, {
              wallet,
              now,
              claimedRid: known?.txRid ?? copy.txRid ?? undefined,
            });

      const brought = await check(copy.transaction);
      const merged = known
        ? await check(mergeCopies(decodeTransaction(known.bytes), copy.transaction))
        : brought;
      await bind?.(merged);
      const signed = signedBy(merged);
      const hasSigned = signed.some((signer) => wallet.keys.has(signer));
      await this.#save({
        ...{ id, createdAt: now, isDiscarded: false, ...known, ...merged, ending: null },
        isOwn: isOwn || hasSigned || (known?.isOwn ?? false),
      });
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

  send(id: string): Promise<TxRid> {
    const { chains, transactions } = this.#parts;
    return this.#inTurn(async () => {
      const proposal = await this.find(id);
      if (proposal.isDiscarded) throw new ProposalError('You discarded this proposal. Restore it first.');
      const chain = await chains.reread(proposal.chainRid);
      const draft = await readDraft(chain, decodeTransaction(proposal.bytes), firstCounterOf(proposal));
      if ((await usesAhead(chain, draft.counters)) > 0) {
        throw new ProposalError('It is not its turn: send the earlier proposals of these EVM signers first.');
      }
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
        .then((chain) => courseOf(proposal, chain))
        .catch(() =>
          isPast && proposal.isDiscarded ? ({ ending: 'expired', ahead: 0 } as const) : proposal,
        );
      if (course.ending === null && course.ahead === proposal.ahead) continue;
      await this.#inTurn(async () => {
        const present = await store.proposals.get(id);
        if (present) await this.#save({ ...present, ending: course.ending, ahead: course.ahead });
      });
    }
    return open.length > 0 ? LOOK_EVERY_MS : null;
  }

  /** What is discarded goes once nothing that this wallet put into it can take effect. */
  async #save(proposal: ProposalRecord): Promise<void> {
    const { id, isDiscarded, isOwn, ending } = proposal;
    if (isDiscarded && (ending || !isOwn)) return this.#remove(id);
    await this.#parts.store.proposals.save(proposal);
    this.#parts.announce('proposals');
  }

  async #remove(id: string): Promise<void> {
    await this.#parts.store.proposals.remove(id);
    this.#parts.announce('proposals');
  }
}
