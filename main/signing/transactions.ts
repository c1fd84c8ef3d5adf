import { isDeepStrictEqual } from 'node:util';
import type { Requested } from '../../shared/contract/call.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import type { ChainRid, SignerId, TxRid } from '../../shared/ids.ts';
import { createMutex } from '../../shared/mutex.ts';
import type { Review, Warning } from '../../shared/review.ts';
import type { Clock } from '../async/clock.ts';
import { type Chain, type Connections, tokensIfAny } from '../chain.ts';
import { transactionRid } from '../postchain/transaction.ts';
import type { Facts, WalletFacts } from '../review/facts.ts';
import { review } from '../review/review.ts';
import { listInWords } from '../review/words.ts';
import { NoRightError } from '../tokens/rights.ts';
import type { Random } from '../vault/sealing.ts';
import type { Signer } from '../vault/signer.ts';
import { allowanceWarnings } from './allowance.ts';
import { type Approvable, type Approvals, ReviewAgainError, StaleRequestError } from './approvals.ts';
import {
  type Draft,
  digestOf,
  type Intent,
  LIFETIME_MS,
  type Means,
  makeDraft,
  ownSigners,
  signedOnlyBy,
} from './draft.ts';
import { askChain } from './facts.ts';
import { checkForecast, forecastWarnings } from './forecast.ts';
import type { Delivery, Outbox } from './outbox.ts';
import { type Signed, signDraft } from './sign.ts';

/** A request lapses while its transaction would still have a minute to land. */
const REQUEST_LIFETIME_MS = LIFETIME_MS - 60_000;

const CHAIN_UPDATED: Warning = {
  code: 'chain-updated',
  severity: 'caution',
  message:
    'The chain was updated while your last review was open, so nothing was signed. This one is made for the chain as it is now.',
};

export class WrongSignersError extends LatchkeyError {
  override name = 'WrongSignersError';
}

/** What is to be signed, and what becomes of it then. */
export interface Order {
  chainRid: ChainRid;
  /** By `makeDraft` or `adoptDraft`. It is called again if the chain is updated while the review is open. */
  draft(chain: Chain, means: Means): Promise<Draft>;
  delivery: Delivery;
  /** Called once the outbox has it. */
  take?(signed: Signed): void | Promise<void>;
  declined?: Approvable['declined'];
}

/** The user's own intent: it is signed in full, and sent. */
export function ownOrder(chainRid: ChainRid, intent: Intent): Order {
  const draft: Order['draft'] = async (chain, means) =>
    signedOnlyBy(await makeDraft(chain, intent, means), means.held);
  return { chainRid, draft, delivery: 'send' };
}

/** The outbox has it, unless it is only a consent. */
type Taken = { kind: 'transaction' | 'consent'; txRid: TxRid };

interface Parts {
  approvals: Approvals;
  connections: Connections;
  outbox: Outbox;
  keys: { held(): Promise<Set<SignerId>>; signer(id: SignerId): Promise<Signer> };
  walletFacts(chainRid: ChainRid): Promise<WalletFacts>;
  /** What only other chains can tell of a transaction. */
  foresee(chain: Chain, body: Draft['body']): Promise<Pick<Facts, 'crossing'>>;
  /** For an intent that the wallet cannot sign alone. */
  offerProposal(chainRid: ChainRid, intent: Intent, refusal: Error): Promise<Requested>;
  /** What a draft risks beside the proposals that can still land. */
  rivals(draft: Draft): Promise<Warning[]>;
  clock: Clock;
  random: Random;
}

/** A chain transaction's road: from an intent to a draft, its review, the approval and the outbox. */
export class Transactions {
  readonly #parts: Parts;
  /** Of two approvals at once, the second must see what the first has stored. */
  readonly inTurn = createMutex();

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** Where the wallet's own keys do not suffice, the user is offered to make it a proposal. */
  async request(chainRid: ChainRid, intent: Intent, order = ownOrder(chainRid, intent)): Promise<Requested> {
    const { approvals, offerProposal } = this.#parts;
    try {
      return approvals.ask(await this.prepare(order));
    } catch (error) {
      if (!(error instanceof WrongSignersError || error instanceof NoRightError)) throw error;
      return offerProposal(chainRid, intent, error);
    }
  }

  /** For a transaction that has all its signatures. Nothing is signed, so nothing is to be approved. */
  async sendSigned(draft: Draft): Promise<TxRid> {
    const { chain, body, signatures, awaited } = draft;
    checkDelivery(draft, 'send');
    const txRid = transactionRid(body, chain.facts.hashVersion);
    const signed = { txRid, transaction: { ...body, signatures }, awaited, given: [] };
    const reviewed = await this.review(draft);
    checkForecast(reviewed, 'send');
    await this.#parts.outbox.take(draft, reviewed, signed, 'send');
    return txRid;
  }

  /** Drafts and reviews. Nothing is signed until the gate is handed this, and the user approves. */
  async prepare(order: Order): Promise<Approvable<Taken>> {
    return this.#prepare(await this.#parts.connections.reread(order.chainRid), order, []);
  }

  async #prepare(chain: Chain, order: Order, warnings: Warning[]): Promise<Approvable<Taken>> {
    const { connections, keys, clock, random } = this.#parts;
    const now = clock.now();
    const draft = await order.draft(chain, { held: await keys.held(), now, salt: random(32) });
    const reviewed = await this.review(draft);
    checkForecast(reviewed, order.delivery);
    checkDelivery(draft, order.delivery);
    const shown = { ...reviewed, warnings: [...warnings, ...reviewed.warnings, ...draft.warnings] };
    return {
      digest: digestOf(draft),
      review: shown,
      lapsesAt: now + REQUEST_LIFETIME_MS,
      declined: async () => order.declined?.(),
      place: async () => ({ kind: 'chain', chain: await connections.view(chain.rid) }),
      carryOut: async () => {
        const present = await connections.reread(chain.rid);
        if (present.genesis !== chain.genesis) {
          throw new StaleRequestError('The chain has been wiped since this review was made.');
        }
        if (isDeepStrictEqual(present.facts, chain.facts)) return this.#sign(draft, shown, order);
        throw new ReviewAgainError(await this.#prepare(present, order, [CHAIN_UPDATED]));
      },
    };
  }

  async review(draft: Draft): Promise<Review> {
    const { walletFacts } = this.#parts;
    const { chain, body, messages } = draft;
    const tokens = tokensIfAny(chain);
    const facts = await askChain(body, { ...chain.facts, client: chain.client, tokens });
    const evmSigners = messages.map(({ signer }) => signer);
    const shown = review(
      body,
      { ...facts, ...(await this.#parts.foresee(chain, body)), wallet: await walletFacts(chain.rid) },
      evmSigners,
    );
    return {
      ...shown,
      warnings: [
        ...shown.warnings,
        ...(await forecastWarnings(draft)),
        ...(await allowanceWarnings(body.operations, chain)),
        ...(await this.conflicts(draft)),
      ],
    };
  }

  async conflicts(draft: Draft): Promise<Warning[]> {
    return [...(await this.#parts.outbox.conflictsWith(draft)), ...(await this.#parts.rivals(draft))];
  }

  async #sign(draft: Draft, shown: Review, { delivery, take }: Order): Promise<Taken> {
    const { outbox, keys } = this.#parts;
    return this.inTurn(async () => {
      const conflicts = (await this.conflicts(draft)).filter(({ severity }) => severity === 'danger');
      if (conflicts.some(({ code }) => !shown.warnings.some((warning) => warning.code === code))) {
        throw new StaleRequestError('The same thing was signed while this review was open.');
      }
      const signed = await signDraft(draft, (id) => keys.signer(id));
      const isFollowed = await outbox.take(draft, shown, signed, delivery);
      await take?.(signed);
      return { kind: isFollowed ? 'transaction' : 'consent', txRid: signed.txRid } as const;
    });
  }
}

function checkDelivery(draft: Draft, delivery: Delivery): void {
  const { awaited } = draft;
  const isPartial = delivery === 'hand-back' || delivery === 'share';
  if (!isPartial && awaited.length > 0) {
    throw new WrongSignersError(
      `It cannot be sent yet: it still needs the signature of ${listInWords(awaited)}.`,
    );
  }
  if (!isPartial || ownSigners(draft).length > 0) return;
  throw new WrongSignersError(
    awaited.length > 0
      ? `There is nothing for this wallet to sign: it waits for ${listInWords(awaited)}.`
      : 'It is signed already, and needs no further signature.',
  );
}
