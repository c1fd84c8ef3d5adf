import { randomUUID } from 'node:crypto';
import type { Requested } from '../../shared/contract/call.ts';
import {
  APPROVAL_DELAY_MS,
  type InboxItem,
  type Outcome,
  type Requester,
  type ShownRequest,
  type SigningTarget,
} from '../../shared/contract/signing.ts';
import { Cause, LatchkeyError } from '../../shared/errors.ts';
import type { PaymentsPage, Review } from '../../shared/review.ts';
import { type Clock, since } from '../async/clock.ts';
import type { Store } from '../store/store.ts';

const SUMMARY_LENGTH = 200;

export class ApprovalRefusedError extends LatchkeyError {
  override name = 'ApprovalRefusedError';
}

export class RequestRejectedError extends LatchkeyError {
  override name = 'RequestRejectedError';

  constructor() {
    super('The user rejected the request.');
  }
}

export class StaleRequestError extends LatchkeyError {
  override name = 'StaleRequestError';

  constructor(cause: string) {
    super(`${cause} Nothing new was signed. Start again to get a fresh review.`);
  }
}

/** What was reviewed no longer holds. The request stays under its id, with other bytes and their review. */
export class ReviewAgainError extends LatchkeyError {
  override name = Cause.reviewAgain;
  readonly renewed: SigningRequest;

  constructor(cause: string, renewed: SigningRequest) {
    super(`${cause} Nothing was signed. Read the new review.`);
    this.renewed = renewed;
  }
}

/** Bytes that wait for a signature. They stay in main, and the window sees only their digest and review. */
export interface SigningRequest<Result extends Outcome = Outcome> {
  digest: string;
  review: Review;
  /** What the log keeps, if that is less than the review. */
  logged?: Review;
  /** For a payout, whose review is too long to be shown whole. */
  payments?(offset: number): PaymentsPage;
  lapsesAt: number;
  target(): Promise<SigningTarget>;
  /** Signs, and ends once the result is stored. After any failure but a stale one, it may be tried again. */
  execute(): Promise<Result>;
  /** Undoes what was prepared for it, once the user has said no. */
  declined?: (() => Promise<void>) | undefined;
}

/** A request from outside the wallet. Its requester ends it by the signal, at the latest when it expires. */
interface ExternalRequest {
  requester: Requester;
  expiresAt: number;
  signal: AbortSignal;
}

interface WaitingRequest {
  signingRequest: SigningRequest;
  shownAt?: number | undefined;
  asked?: ExternalRequest & { answer: PromiseWithResolvers<Outcome> };
}

interface Dependencies {
  clock: Clock;
  store: Store;
  /** If not the window's. */
  delayMs?: number | undefined;
  /** The inbox or the log has changed. */
  changed(): void;
  report(error: unknown): void;
}

/** What every signature waits for: a request is shown, then approved by its digest, once, and not too soon. */
export class Approvals {
  readonly #deps: Dependencies;
  /** One that is being signed is not among them, so it can be neither signed again nor withdrawn. */
  readonly #waiting = new Map<string, WaitingRequest>();
  /** Those that are being signed or have been. */
  readonly #approved = new Map<string, { digest: string; outcome: Promise<Outcome> }>();

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /** For what the user began. The window shows it at once. */
  ask(signingRequest: SigningRequest): Requested {
    const requestId = randomUUID();
    this.#waiting.set(requestId, { signingRequest });
    return { requestId };
  }

  /** Puts it in the inbox. It fails with the signal's reason only if nothing was signed. */
  askFor(signingRequest: SigningRequest, asked: ExternalRequest): Promise<Outcome> {
    const requestId = randomUUID();
    const answer = Promise.withResolvers<Outcome>();
    asked.signal.addEventListener('abort', () => {
      if (this.#waiting.delete(requestId)) answer.reject(asked.signal.reason);
    });
    this.#keep(requestId, { signingRequest, asked: { ...asked, answer } });
    return answer.promise.finally(this.#deps.changed);
  }

  async inbox(): Promise<InboxItem[]> {
    const items = [...this.#waiting].map(async ([requestId, { signingRequest, asked }]) => {
      // One whose network was turned off cannot be shown, and is left to expire.
      const target = asked && (await signingRequest.target().catch(() => undefined));
      if (!asked || !target) return [];
      return [
        {
          requestId,
          requester: asked.requester,
          expiresAt: asked.expiresAt,
          target,
          ...inboxSummary(signingRequest.review),
        },
      ];
    });
    return (await Promise.all(items)).flat();
  }

  async show(requestId: string): Promise<ShownRequest> {
    const request = this.#find(requestId);
    const { digest, review } = request.signingRequest;
    const target = await request.signingRequest.target();
    request.shownAt = this.#deps.clock.now();
    return { digest, requester: request.asked?.requester ?? null, target, review };
  }

  payments(requestId: string, offset: number): PaymentsPage {
    const page = this.#find(requestId).signingRequest.payments?.(offset);
    if (page) return page;
    throw new ApprovalRefusedError('That request is not a payout, so it has no list of payments.');
  }

  /** A repeated approval signs nothing, and ends as the first does. */
  async approve(requestId: string, digest: string): Promise<Outcome> {
    const first = this.#approved.get(requestId);
    if (first) {
      checkDigest(digest, first);
      return first.outcome;
    }
    // It may have been approved before a restart.
    const logged = !this.#waiting.has(requestId) && (await this.#deps.store.signatures.outcome(requestId));
    if (logged) return logged;

    const request = this.#find(requestId);
    checkDigest(digest, request.signingRequest);
    const { clock, delayMs = APPROVAL_DELAY_MS } = this.#deps;
    if (request.shownAt === undefined || since(request.shownAt, clock) < delayMs) {
      throw new ApprovalRefusedError('That came too soon after the review appeared. Read it, then approve.');
    }
    this.#waiting.delete(requestId);
    const outcome = this.#carryOut(requestId, request).catch((error: unknown) => {
      const { asked } = request;
      this.#approved.delete(requestId);
      if (error instanceof StaleRequestError) asked?.answer.reject(error);
      else if (error instanceof ReviewAgainError)
        this.#keep(requestId, { signingRequest: error.renewed, asked });
      else this.#keep(requestId, request);
      throw error;
    });
    this.#approved.set(requestId, { digest, outcome });
    return outcome;
  }

  async reject(requestId: string): Promise<void> {
    this.#checkUnapproved(requestId);
    const request = this.#waiting.get(requestId);
    this.#waiting.delete(requestId);
    request?.asked?.answer.reject(new RequestRejectedError());
    await request?.signingRequest.declined?.();
  }

  async #carryOut(requestId: string, { signingRequest, asked }: WaitingRequest): Promise<Outcome> {
    const { clock, store, changed, report } = this.#deps;
    const target = await signingRequest.target();
    const outcome = await signingRequest.execute();
    const entry = {
      id: requestId,
      signedAt: clock.now(),
      requester: asked?.requester ?? null,
      target,
      outcome,
    };
    // What is signed is signed, so a log that cannot be written must not make it look otherwise.
    await store.signatures
      .add({ ...entry, review: signingRequest.logged ?? signingRequest.review })
      .catch(report);
    asked?.answer.resolve(outcome);
    changed();
    return outcome;
  }

  #checkUnapproved(requestId: string): void {
    if (!this.#approved.has(requestId)) return;
    throw new ApprovalRefusedError(
      'This request has been approved already. What became of it is listed under Approvals.',
    );
  }

  #keep(requestId: string, request: WaitingRequest): void {
    const { asked } = request;
    if (asked?.signal.aborted) asked.answer.reject(asked.signal.reason);
    else this.#waiting.set(requestId, request);
    if (asked) this.#deps.changed();
  }

  #find(requestId: string): WaitingRequest {
    this.#checkUnapproved(requestId);
    const now = this.#deps.clock.now();
    for (const [id, { signingRequest, asked }] of this.#waiting) {
      if (!asked && now > signingRequest.lapsesAt) this.#waiting.delete(id);
    }
    const request = this.#waiting.get(requestId);
    if (request && now <= Math.min(request.signingRequest.lapsesAt, request.asked?.expiresAt ?? now))
      return request;
    throw new StaleRequestError('This request has been rejected or withdrawn, or has waited too long.');
  }
}

function checkDigest(approved: string, { digest }: { digest: string }): void {
  if (approved === digest) return;
  throw new ApprovalRefusedError('That approval is for other bytes than this request holds.');
}

function inboxSummary({
  effects: [first, ...others],
  warnings,
}: Review): Pick<InboxItem, 'summary' | 'severity'> {
  const sentence = first?.sentence.slice(0, SUMMARY_LENGTH) ?? 'Sign a transaction';
  const gravest = (['danger', 'caution'] as const).find((each) =>
    warnings.some(({ severity }) => severity === each),
  );
  return {
    summary: others.length > 0 ? `${sentence}, and ${others.length} more` : sentence,
    severity: gravest ?? null,
  };
}
