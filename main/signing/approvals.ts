import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Requested } from '../../shared/contract/call.ts';
import { APPROVAL_DELAY_MS, type ShownRequest } from '../../shared/contract/signing.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import type { ChainRid, SignerId, TxRid } from '../../shared/ids.ts';
import type { Review } from '../../shared/review.ts';
import type { Clock } from '../postchain/settings.ts';
import type { WalletFacts } from '../review/facts.ts';
import { review } from '../review/review.ts';
import type { Random } from '../vault/sealing.ts';
import type { Signer } from '../vault/signer.ts';
import { type Connections, tokensOf } from './chain.ts';
import { type Draft, digestOf, type Intent, LIFETIME_MS, makeDraft } from './draft.ts';
import { askChain } from './facts.ts';
import type { Outbox } from './outbox.ts';
import { signDraft } from './sign.ts';

/** A request lapses while its transaction would still have a minute to land. */
const REQUEST_LIFETIME_MS = LIFETIME_MS - 60_000;

export class ApprovalRefusedError extends LatchkeyError {
  override name = 'ApprovalRefusedError';
}

export class StaleRequestError extends LatchkeyError {
  override name = 'StaleRequestError';

  constructor(cause: string) {
    super(`${cause} Nothing new was signed. Start again to get a fresh review.`);
  }
}

interface Parts {
  connections: Connections;
  outbox: Outbox;
  keys: { held(): Promise<Set<SignerId>>; signer(id: SignerId): Promise<Signer> };
  walletFacts(chainRid: ChainRid): Promise<WalletFacts>;
  clock: Clock;
  random: Random;
}

interface Request {
  draft: Draft;
  review: Review;
  madeAt: number;
  shownAt?: number;
}

/** The one place where anything gets signed: from an intent to a draft, its review, and the user's yes. */
export class Approvals {
  readonly #parts: Parts;
  readonly #waiting = new Map<string, Request>();
  #lastSigning: Promise<unknown> = Promise.resolve();

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  async request(chainRid: ChainRid, intent: Intent): Promise<Requested> {
    const { connections, outbox, keys, walletFacts, clock, random } = this.#parts;
    const madeAt = clock.now();
    const chain = await connections.reread(chainRid);
    const draft = await makeDraft(chain, intent, { held: await keys.held(), now: madeAt, salt: random(32) });

    const tokens = chain.facts.library ? tokensOf(chain) : undefined;
    const facts = await askChain(draft.body, { ...chain.facts, client: chain.client, tokens });
    const evmSigners = draft.messages.map(({ signer }) => signer);
    const shown = review(draft.body, { ...facts, wallet: await walletFacts(chainRid) }, evmSigners);
    shown.warnings.push(...(await outbox.conflictsWith(draft)));

    const requestId = randomUUID();
    this.#waiting.set(requestId, { draft, review: shown, madeAt });
    return { requestId };
  }

  async show(requestId: string): Promise<ShownRequest> {
    const request = this.#find(requestId);
    const chain = await this.#parts.connections.view(request.draft.chain.rid);
    request.shownAt ??= this.#parts.clock.now();
    return { digest: digestOf(request.draft), chain, review: request.review };
  }

  /** Ends once the signed bytes are stored. After a failure that may pass, the request waits again. */
  async approve(requestId: string, digest: string): Promise<TxRid> {
    const request = this.#find(requestId);
    if (digest !== digestOf(request.draft)) {
      throw new ApprovalRefusedError('That approval is for other bytes than this request holds.');
    }
    if (request.shownAt === undefined || this.#parts.clock.now() - request.shownAt < APPROVAL_DELAY_MS) {
      throw new ApprovalRefusedError('That came too soon after the review appeared. Read it, then approve.');
    }
    this.#waiting.delete(requestId);
    try {
      return await this.#sign(request);
    } catch (error) {
      if (!(error instanceof StaleRequestError)) this.#waiting.set(requestId, request);
      throw error;
    }
  }

  reject(requestId: string): void {
    this.#waiting.delete(requestId);
  }

  async #sign({ draft, review }: Request): Promise<TxRid> {
    const { connections, outbox, keys } = this.#parts;
    const { genesis, facts } = await connections.reread(draft.chain.rid);
    if (genesis !== draft.chain.genesis || !isDeepStrictEqual(facts, draft.chain.facts)) {
      throw new StaleRequestError('The chain has changed since this review was made.');
    }
    // In turn, so that of two approvals at once the second sees the first in the outbox.
    const signing = this.#lastSigning.then(async () => {
      const conflicts = await outbox.conflictsWith(draft);
      if (conflicts.some(({ code }) => !review.warnings.some((shown) => shown.code === code))) {
        throw new StaleRequestError('The same thing was signed while this review was open.');
      }
      const signed = await signDraft(draft, (id) => keys.signer(id));
      await outbox.send(draft, review, signed);
      return signed.txRid;
    });
    this.#lastSigning = signing.catch(() => undefined);
    return signing;
  }

  #find(requestId: string): Request {
    const now = this.#parts.clock.now();
    for (const [id, { madeAt }] of this.#waiting)
      if (now - madeAt > REQUEST_LIFETIME_MS) this.#waiting.delete(id);
    const request = this.#waiting.get(requestId);
    if (request) return request;
    throw new StaleRequestError('This request has been answered already, or has waited too long.');
  }
}
