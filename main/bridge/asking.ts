import type { Results } from '../../shared/bridge.ts';
import { toHex } from '../../shared/bytes.ts';
import type { AppView } from '../../shared/contract/bridge.ts';
import { withoutLinks } from '../../shared/text.ts';
import type { Approvable } from '../signing/approvals.ts';
import type { Signed } from '../signing/sign.ts';
import { isUnderWay } from '../signing/tracking.ts';
import type { Order } from '../signing/transactions.ts';
import type { Parts } from '../wallet/calls.ts';
import type { Doorbell } from './doorbell.ts';
import { BridgeRefusal } from './errors.ts';
import { type Ticket, unlessWithdrawn } from './tickets.ts';

const CONFIRMATION_MS = 90_000;
const LOOK_EVERY_MS = 100;

/** One request of one app, and the steps that the kinds of request are made from. */
export class Asking {
  readonly parts: Parts;
  readonly app: AppView;
  readonly #ticket: Ticket;
  readonly #doorbell: Doorbell;

  constructor(parts: Parts, doorbell: Doorbell, app: AppView, ticket: Ticket) {
    this.parts = parts;
    this.app = app;
    this.#ticket = ticket;
    this.#doorbell = doorbell;
  }

  /** Ends once the user has approved it and it has been carried out. */
  async approval(approvable: Approvable): Promise<void> {
    const { name, origin } = this.app;
    const { expiresAt, signal } = this.#ticket;
    signal.throwIfAborted();
    const answered = this.parts.approvals.askFor(approvable, { asker: { name, origin }, expiresAt, signal });
    await this.#until(answered);
  }

  async signature(order: Omit<Order, 'take'>): Promise<Signed> {
    const signed = Promise.withResolvers<Signed>();
    const prepared = this.parts.transactions.prepare({ ...order, take: signed.resolve });
    await this.approval(await unlessWithdrawn(this.#ticket, prepared));
    return signed.promise;
  }

  /** The requester's own signature on a transaction that the wallet has signed. */
  countersignature({ txRid }: Signed): Promise<Uint8Array> {
    const given = Promise.withResolvers<Uint8Array>();
    this.#ticket.standing = { state: 'countersign', txRid };
    this.#ticket.countersign = given.resolve;
    return unlessWithdrawn(this.#ticket, given.promise);
  }

  /** Whatever ends the waiting, the requester is told that the transaction is out. */
  async confirmation({ txRid }: Signed): Promise<Results['send']> {
    const confirmed = await this.outcome(async () => {
      const entry = await this.parts.store.outbox.get(txRid);
      if (!entry) return null;
      const { progress, bytes } = entry;
      if (progress.state === 'confirmed')
        return { txRid, transaction: toHex(bytes), height: progress.height };
      if (isUnderWay(progress) || !('cause' in progress)) return undefined;
      const { message, nodeWords } = progress.cause;
      const words = nodeWords ? ` The node's words: ${withoutLinks(nodeWords)}` : '';
      throw new BridgeRefusal('chain-refused', message + words, txRid);
    }, txRid);
    if (confirmed) return confirmed;
    const message = `It was signed and sent as ${txRid}, and is not confirmed yet. The wallet keeps following it.`;
    throw new BridgeRefusal('unconfirmed', message, txRid);
  }

  /** Looks until there is an answer for what was sent, for 90 s or until the request is withdrawn. */
  async outcome<End>(look: () => Promise<End | undefined>, txRid?: string): Promise<End | undefined> {
    const { clock } = this.parts.host;
    const { signal } = this.#ticket;
    this.#ticket.standing = { state: 'sending', txRid };
    const until = clock.now() + CONFIRMATION_MS;
    // Its expiry is for the user's answer, which has come.
    while (clock.now() < until && (!signal.aborted || hasLapsed(signal))) {
      const end = await look();
      if (end !== undefined) return end;
      await clock.sleep(LOOK_EVERY_MS);
    }
    return undefined;
  }

  #until(answered: Promise<unknown>): Promise<unknown> {
    const { name, origin } = this.app;
    return this.#doorbell.until(answered, `${origin ?? name} asks for a signature`);
  }
}

function hasLapsed({ reason }: AbortSignal): boolean {
  return reason instanceof BridgeRefusal && (reason.code === 'expired' || reason.code === 'locked');
}
