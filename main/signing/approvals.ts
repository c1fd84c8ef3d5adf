import { randomUUID } from 'node:crypto';
import type { Requested } from '../../shared/contract/call.ts';
import {
  APPROVAL_DELAY_MS,
  type Outcome,
  type Place,
  type ShownRequest,
} from '../../shared/contract/signing.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import type { Review } from '../../shared/review.ts';
import type { Clock } from '../postchain/settings.ts';

export class ApprovalRefusedError extends LatchkeyError {
  override name = 'ApprovalRefusedError';
}

export class StaleRequestError extends LatchkeyError {
  override name = 'StaleRequestError';

  constructor(cause: string) {
    super(`${cause} Nothing new was signed. Start again to get a fresh review.`);
  }
}

/** What was reviewed no longer holds. The request stays under its id, with other bytes and their review. */
export class ReviewAgainError extends LatchkeyError {
  override name = 'ReviewAgainError';
  readonly renewed: Approvable;

  constructor(renewed: Approvable) {
    super('The chain was updated while this review was open. Nothing was signed. Read the new review.');
    this.renewed = renewed;
  }
}

/** Bytes that wait for a signature. They stay in main, and the window sees only their digest and review. */
export interface Approvable<Result extends Outcome = Outcome> {
  digest: string;
  review: Review;
  lapsesAt: number;
  place(): Promise<Place>;
  /** Signs, and ends once the result is stored. After any failure but a stale one, it may be tried again. */
  carryOut(): Promise<Result>;
  /** Undoes what was prepared for it, once the user has said no. */
  declined?(): Promise<void>;
}

/** The one gate before every signature: shown, then approved by its digest, once, and not too soon. */
export class Approvals {
  readonly #clock: Clock;
  readonly #waiting = new Map<string, Approvable & { shownAt?: number }>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  ask(approvable: Approvable): Requested {
    const requestId = randomUUID();
    this.#waiting.set(requestId, approvable);
    return { requestId };
  }

  async show(requestId: string): Promise<ShownRequest> {
    const request = this.#find(requestId);
    const place = await request.place();
    request.shownAt ??= this.#clock.now();
    return { digest: request.digest, place, review: request.review };
  }

  async approve(requestId: string, digest: string): Promise<Outcome> {
    const request = this.#find(requestId);
    if (digest !== request.digest) {
      throw new ApprovalRefusedError('That approval is for other bytes than this request holds.');
    }
    if (request.shownAt === undefined || this.#clock.now() - request.shownAt < APPROVAL_DELAY_MS) {
      throw new ApprovalRefusedError('That came too soon after the review appeared. Read it, then approve.');
    }
    this.#waiting.delete(requestId);
    try {
      return await request.carryOut();
    } catch (error) {
      if (error instanceof ReviewAgainError) this.#waiting.set(requestId, error.renewed);
      else if (!(error instanceof StaleRequestError)) this.#waiting.set(requestId, request);
      throw error;
    }
  }

  async reject(requestId: string): Promise<void> {
    const request = this.#waiting.get(requestId);
    this.#waiting.delete(requestId);
    await request?.declined?.();
  }

  #find(requestId: string) {
    const now = this.#clock.now();
    for (const [id, { lapsesAt }] of this.#waiting) if (now > lapsesAt) this.#waiting.delete(id);
    const request = this.#waiting.get(requestId);
    if (request) return request;
    throw new StaleRequestError('This request has been answered already, or has waited too long.');
  }
}
