import { randomUUID } from 'node:crypto';
import type { TicketState, WireTicket } from '../../shared/bridge.ts';
import { abortAt } from '../async/clock.ts';
import type { Host } from '../wallet/host.ts';
import { BridgeRefusal, toWireError } from './errors.ts';

/** How many answers are kept for one owner, to be collected again after a lost reply. */
const KEPT_ANSWERS = 50;

export interface Ticket {
  readonly id: string;
  /** The only one who may see it. */
  readonly owner: string;
  readonly expiresAt: number;
  /** Aborted, with the refusal to give, when it expires or is withdrawn. */
  readonly signal: AbortSignal;
  /** Aborted when it is withdrawn, also after it has expired. */
  readonly withdrawn: AbortSignal;
  readonly ended: Promise<void>;
  status: TicketState<object>;
  news?: object;
  /** Set while the requester's own signature is awaited. */
  countersign?: (signature: Uint8Array) => void;
  withdraw(why: BridgeRefusal): void;
}

interface TicketOptions {
  owner: string;
  lifetime: number;
  lapse(): BridgeRefusal;
}

/** What was asked and takes a person's time: the requester gets a ticket, and comes back for the answer. */
export class Tickets {
  readonly #host: Host;
  readonly #all = new Map<string, Ticket>();

  constructor(host: Host) {
    this.#host = host;
  }

  /** The work decides how it ends, since what has been signed cannot be withdrawn. */
  issue({ owner, lifetime, lapse }: TicketOptions, work: (ticket: Ticket) => Promise<object>): Ticket {
    const { clock, report } = this.#host;
    const stop = new AbortController();
    const withdrawal = new AbortController();
    const ended = Promise.withResolvers<void>();
    const ticket: Ticket = {
      id: randomUUID(),
      owner,
      expiresAt: clock.now() + lifetime,
      signal: stop.signal,
      status: { state: 'waiting' },
      withdrawn: withdrawal.signal,
      withdraw(why) {
        stop.abort(why);
        withdrawal.abort(why);
      },
      ended: ended.promise,
    };
    const answered = this.#of(owner).filter((each) => !isOpen(each));
    for (const { id } of answered.slice(0, -KEPT_ANSWERS)) this.#all.delete(id);
    this.#all.set(ticket.id, ticket);

    const end = (status: Ticket['status']) => {
      ticket.status = status;
      stop.abort();
      ended.resolve();
    };
    work(ticket).then(
      (result) => end({ state: 'done', result }),
      (error) => end({ state: 'failed', error: toWireError(error, report) }),
    );
    void abortAt(clock, ticket.expiresAt, stop, lapse);
    return ticket;
  }

  open(owner: string): Ticket[] {
    return this.#of(owner).filter(isOpen);
  }

  find(id: string, owner: string): Ticket {
    const ticket = this.#all.get(id);
    if (ticket?.owner === owner) return ticket;
    throw new BridgeRefusal('not-found', 'The wallet knows no such request. It may have been restarted.');
  }

  withdrawOpen(owner: string, why: BridgeRefusal): void {
    for (const ticket of this.open(owner)) ticket.withdraw(why);
  }

  withdrawAll(why: BridgeRefusal): void {
    for (const ticket of this.#all.values()) ticket.withdraw(why);
  }

  /** What is being signed goes on after it is withdrawn. */
  async ended(): Promise<void> {
    await Promise.all([...this.#all.values()].map(({ ended }) => ended));
  }

  #of(owner: string): Ticket[] {
    return [...this.#all.values()].filter((ticket) => ticket.owner === owner);
  }
}

export function viewOf({ id, expiresAt, status, news }: Ticket): WireTicket<object> {
  return { id, expiresAt, ...status, news };
}

function isOpen({ status: { state } }: Ticket): boolean {
  return state !== 'done' && state !== 'failed';
}
