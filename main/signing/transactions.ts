import { hash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Requested } from '../../shared/contract/call.ts';
import type { Outcome } from '../../shared/contract/signing.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import type { ChainRid, SignerId, TxRid } from '../../shared/ids.ts';
import { listInWords } from '../../shared/plural.ts';
import type { Review, Warning } from '../../shared/review.ts';
import { mapConcurrently } from '../async/map-concurrently.ts';
import { KeyedMutex } from '../async/mutex.ts';
import type { Chain, ChainProvider } from '../chain.ts';
import { decodeTransaction, encodeTransaction } from '../postchain/transaction.ts';
import { distinctWarnings } from '../review/review.ts';
import { openingIn } from '../tokens/ft4/opening.ts';
import type { Cosigning, SignerOptions } from '../tokens/plan.ts';
import type { Random } from '../vault/sealing.ts';
import type { Signer } from '../vault/signer.ts';
import { type Approvals, ReviewAgainError, type SigningRequest, StaleRequestError } from './approvals.ts';
import { ConflictError, checkConflicts, conflictWarnings } from './conflict-warnings.ts';
import { hasNewRepeats, summarise } from './conflicts.ts';
import { type Draft, digestOf, type Intent, LIFETIME_MS, ownSigners, signsLast } from './draft.ts';
import { checkForecast } from './forecast.ts';
import type { Offers } from './offers.ts';
import {
  type Delivery,
  type Drafts,
  type Order,
  ownOrder,
  type Proposable,
  type SignedDraft,
} from './order.ts';
import { entryOf, PAUSED, SENDING } from './outbox.ts';
import { type Comparison, HISTORY_UNREAD, type PendingTransactions } from './pending.ts';
import { type ReviewSources, reviewDrafts } from './review-drafts.ts';
import { asSigned, signDraft, withLastSignature } from './sign.ts';
import { checkStakesSettled, stakersIn } from './stake-changes.ts';
import { recordChoice } from './variants.ts';
import type { Watcher } from './watcher.ts';

/** A request lapses while its transaction still has a minute to land. A payout's has an hour, and many rows to read. */
const REQUEST_LIFETIME_MS = { single: LIFETIME_MS - 60_000, payout: 30 * 60_000 };

const RENEWALS = {
  'chain-updated': 'The chain was updated while your last review was open.',
  'signed-meanwhile': 'The same thing was signed, here or on another computer, while this review was open.',
  'paid-meanwhile': 'Some of these payments were made while this review was open, or are on their way.',
  'stake-changed': 'The stake or its providers changed while your last review was open.',
  'unchecked-now': 'Whether this has been paid meanwhile could not be checked.',
};

export class WrongSignersError extends LatchkeyError {
  override name = 'WrongSignersError';
}

interface Dependencies extends ReviewSources {
  chains: ChainProvider;
  keys: { held(): Promise<Set<SignerId>>; signer(id: SignerId): Promise<Signer> };
  approvals: Approvals;
  pending: PendingTransactions;
  offers: Offers;
  watcher: Watcher;
  random: Random;
}

/** The one road for chain transactions: from an order to its drafts, their review, the approval and the signatures. */
export class Transactions {
  readonly #deps: Dependencies;
  readonly #mutex = new KeyedMutex();

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  request(chainRid: ChainRid, intent: Intent, changes?: Partial<Order & Proposable>): Promise<Requested> {
    return this.requestOrder({ ...ownOrder(chainRid, intent), ...changes });
  }

  /** Gives a request to approve or, where the drafts await other people's signatures, an offer to propose them. */
  async requestOrder(order: Order & Proposable): Promise<Requested> {
    const { chains, approvals, offers } = this.#deps;
    const options: SignerOptions[] = [];
    const drafts = await this.#draft(await chains.reread(order.chainRid), order, { options });
    const shared = drafts.find(({ awaited }) => awaited.length > 0);
    return shared ? offers.make(order, shared, options) : approvals.ask(await this.#toRequest(order, drafts));
  }

  /** Drafts and reviews. Nothing is signed until `Approvals` is handed this, and the user approves. */
  async prepare(order: Order): Promise<SigningRequest> {
    return this.#toRequest(order, await this.#draft(await this.#deps.chains.reread(order.chainRid), order));
  }

  /** What drafts do, and what they risk beside all that was signed before. It throws if they cannot go ahead. */
  async review(drafts: Drafts): Promise<Review> {
    return (await this.#review(drafts, await comparisonOf(drafts))).review;
  }

  /** For a transaction that has all its signatures. Nothing is signed, so nothing is to be approved. */
  async sendSigned(draft: Draft): Promise<TxRid> {
    checkSigners([draft], 'send');
    const review = await this.review([draft]);
    checkForecast(review, 'send');
    const signed = asSigned(draft);
    await this.#toOutbox({ draft, signed }, review, { delivery: 'send' });
    return signed.txRid;
  }

  /** Sends what was handed back for want of one key's signature. */
  async countersign(txRid: TxRid, signature: Uint8Array): Promise<void> {
    const entry = await this.#deps.store.outbox.get(txRid);
    if (!entry?.handedBack || !entry.live) {
      throw new ConflictError('This transaction waits for no signature: it has been sent, or has expired.');
    }
    const bytes = encodeTransaction(withLastSignature(decodeTransaction(entry.bytes), txRid, signature));
    await this.#deps.watcher.add({ ...entry, ...SENDING, bytes, handedBack: false });
  }

  /**
   * Of two approvals for one account, or for one payment, the second must see what the first has stored. Any
   * other goes ahead, also while a browser wallet takes minutes to answer.
   */
  exclusively<Result>({ chain, drafts }: Comparison, work: () => Promise<Result>): Promise<Result> {
    const keys = drafts.flatMap(({ accounts, actions }) => [
      ...accounts.map((account) => chain.rid + account),
      ...actions.map(({ key }) => key),
    ]);
    return this.#mutex.run(keys, work);
  }

  async #draft(chain: Chain, order: Order, cosigning?: Cosigning): Promise<Drafts> {
    const { keys, clock, random } = this.#deps;
    return order.draft(chain, { held: await keys.held(), now: clock.now(), random, cosigning });
  }

  async #review(drafts: Drafts, comparison: Comparison) {
    const [{ review, payments }, conflicts] = await Promise.all([
      reviewDrafts(this.#deps, drafts),
      this.#deps.pending.compare(comparison),
    ]);
    checkConflicts(conflicts);
    const warnings = [
      ...conflictWarnings(comparison.drafts, conflicts, comparison.payout !== null),
      ...(conflicts.isHistoryRead ? [] : [HISTORY_UNREAD]),
      ...review.warnings,
    ];
    return { review: { ...review, warnings }, payments, conflicts };
  }

  async #toRequest(order: Order, drafts: Drafts, notices: Warning[] = []): Promise<SigningRequest> {
    const { chains, pending, clock, store } = this.#deps;
    const startedAt = clock.now();
    const comparison = await comparisonOf(drafts);
    const { chain, payout } = comparison;
    const stakers = stakersIn(drafts);
    await checkStakesSettled(store, chain, stakers);
    const { payments, conflicts, review: reviewed } = await this.#review(drafts, comparison);
    checkForecast(reviewed, order.delivery);
    checkSigners(drafts, order.delivery);
    const others = distinctWarnings(drafts.flatMap(({ warnings }) => warnings));
    const review = {
      ...reviewed,
      warnings: [...notices, ...reviewed.warnings, ...others, ...(order.warnings ?? [])],
    };

    const renewed = async (present: Chain, code: keyof typeof RENEWALS) => {
      const cause = RENEWALS[code];
      const notice: Warning = {
        code,
        severity: 'caution',
        message: `${cause} Nothing was signed, and this is a new review.`,
      };
      return new ReviewAgainError(
        cause,
        await this.#toRequest(order, await this.#draft(present, order), [notice]),
      );
    };
    const checkAndSign = async () => {
      const present = await chains.reread(chain.rid);
      if (present.genesis !== chain.genesis) {
        throw new StaleRequestError('The chain has been wiped since this review was made.');
      }
      if (!isDeepStrictEqual(present.facts, chain.facts)) throw await renewed(present, 'chain-updated');
      await order.check?.();
      const now = await pending.compare({ ...comparison, chain: present });
      checkConflicts(now);
      if (hasNewRepeats(now, conflicts))
        throw await renewed(present, payout ? 'paid-meanwhile' : 'signed-meanwhile');
      if (conflicts.isHistoryRead && !now.isHistoryRead) throw await renewed(present, 'unchecked-now');
      await checkStakesSettled(store, present, stakers);
      if (stakers.length > 0 && (await this.#hasNewDanger(drafts, review)))
        throw await renewed(present, 'stake-changed');
      return this.#sign(order, drafts, review);
    };
    return {
      digest: hash(
        'sha256',
        (await mapConcurrently(drafts, ({ body }) => digestOf(body))).join(),
      ).toUpperCase(),
      review,
      payments,
      lapsesAt: startedAt + REQUEST_LIFETIME_MS[payout ? 'payout' : 'single'],
      declined: order.declined,
      words: order.words,
      target: async () => ({ kind: 'chain', chain: await chains.view(chain.rid) }),
      execute: () =>
        this.exclusively(comparison, checkAndSign).then((outcome) => order.after?.(outcome) ?? outcome),
    };
  }

  async #hasNewDanger(drafts: Drafts, shown: Review): Promise<boolean> {
    const { warnings } = (await reviewDrafts(this.#deps, drafts)).review;
    const isShown = ({ code }: Warning) =>
      shown.warnings.some((each) => each.code === code && each.severity === 'danger');
    return warnings.some((warning) => warning.severity === 'danger' && !isShown(warning));
  }

  async #sign(order: Order, drafts: Drafts, review: Review): Promise<Outcome> {
    const signed: SignedDraft[] = [];
    // One at a time: a browser wallet asks its user for each.
    for (const draft of drafts) {
      order.onProgress?.(signed.length, drafts.length);
      if (signsLast(draft)) await recordChoice(this.#deps.store, draft.body);
      signed.push({ draft, signed: await signDraft(draft, (id) => this.#deps.keys.signer(id)) });
      await setImmediate();
    }
    if (order.store) return order.store(signed);
    const [only, ...more] = signed;
    if (!only || more.length > 0) throw new Error('An order of several drafts must say how to store them.');
    const outcome = await this.#toOutbox(only, review, order);
    order.onStored?.(only);
    return outcome;
  }

  /** What is kept or handed back can land by another's hand, so it is followed like the rest. */
  async #toOutbox(
    { draft, signed }: SignedDraft,
    review: Review,
    { delivery, commandId }: Pick<Order, 'delivery' | 'commandId'>,
  ): Promise<Outcome> {
    const handedBack = delivery === 'hand-back';
    // A joining EVM signer's consent has no id and no counter to be followed by, and moves nothing.
    const isConsent = draft.signers.length + draft.counters.length === 0 && !openingIn(draft.body);
    if (handedBack && isConsent) return { kind: 'consent' };
    const entry = entryOf(draft, review, signed, this.#deps.clock.now());
    await this.#deps.watcher.add(
      delivery === 'send' ? entry : { ...entry, ...PAUSED, handedBack },
      commandId,
    );
    return { kind: 'transaction', txRid: signed.txRid };
  }
}

export async function comparisonOf(drafts: Drafts): Promise<Comparison> {
  const [{ chain, batch }] = drafts;
  const summaries = await mapConcurrently(drafts, ({ body, counters, batch }) =>
    summarise(
      body,
      counters,
      batch?.rows.map(({ row }) => row),
    ),
  );
  return { chain, drafts: summaries, payout: batch ? { id: batch.payoutId } : null };
}

export function checkSigners(drafts: Draft[], delivery: Delivery): void {
  // Only a proposal holds its proposer's choice against the team's inbox.
  if (delivery !== 'share' && drafts.some(signsLast))
    throw new WrongSignersError('You proposed this to a team, so sign it in that proposal, under Approvals.');
  const awaited = listInWords([...new Set(drafts.flatMap((draft) => draft.awaited))]);
  if (delivery === 'send' || delivery === 'keep') {
    if (awaited)
      throw new WrongSignersError(`It cannot be sent yet: it still needs the signature of ${awaited}.`);
  } else if (drafts.every((draft) => ownSigners(draft).length === 0)) {
    throw new WrongSignersError(
      awaited
        ? `There is nothing for this wallet to sign: it waits for ${awaited}.`
        : 'It is signed already, and needs no further signature.',
    );
  }
}
