import * as z from 'zod';
import type { Results } from '../../shared/bridge.ts';
import type { AppRights, PairingView } from '../../shared/contract/bridge.ts';
import { Name } from '../../shared/contract/call.ts';
import { requesterTitle } from '../../shared/contract/signing.ts';
import { EXTENSION_ORIGIN } from '../../shared/extension.ts';
import { ChainRid } from '../../shared/ids.ts';
import type { Warning } from '../../shared/review.ts';
import { visible } from '../../shared/text.ts';
import { unlessAborted } from '../async/unless-aborted.ts';
import type { Apps } from './apps.ts';
import type { BridgeDependencies } from './dependencies.ts';
import { BridgeRefusal } from './errors.ts';
import { parsed } from './input.ts';
import type { RequestNotifier } from './request-notifier.ts';
import { type Ticket, Tickets } from './tickets.ts';

const LIFETIME_MS = 5 * 60_000;
const MAX_WAITING = 5;
/** All pairings have one owner: the id is a secret, and a stranger's origins must not each take up room. */
const ANYONE = 'anyone';

const offer = z.object({ name: Name, chain: z.optional(ChainRid) });

type WaitingPairing = Omit<PairingView, 'warnings'> & {
  ticket: Ticket;
  answer: PromiseWithResolvers<AppRights>;
};

/** Strangers who ask to be paired. They learn nothing of the wallet until the user says yes. */
export class Pairings {
  readonly tickets: Tickets;
  readonly #deps: BridgeDependencies;
  readonly #apps: Apps;
  readonly #notifier: RequestNotifier;
  readonly #waiting = new Map<string, WaitingPairing>();

  constructor(deps: BridgeDependencies, apps: Apps, notifier: RequestNotifier) {
    this.tickets = new Tickets(deps.host);
    this.#deps = deps;
    this.#apps = apps;
    this.#notifier = notifier;
  }

  begin(origin: string | null, input: unknown): Ticket {
    const { name, chain = null } = parsed(offer, input);
    // A page that is loaded again asks again. Programs have no origin, so two of them cannot be told apart.
    for (const { id, requester, ticket } of this.#waiting.values()) {
      if (origin === null || requester.origin !== origin) continue;
      ticket.withdraw(new BridgeRefusal('cancelled', 'A newer pairing took its place.'));
      this.#waiting.delete(id);
    }
    if (this.#waiting.size >= MAX_WAITING) {
      throw new BridgeRefusal('too-many', 'Too many apps wait to be paired. Try again later.');
    }
    const requester = { name: visible(name), origin };
    const lapse = () => new BridgeRefusal('expired', 'The pairing was not answered in time.');
    return this.tickets.issue(
      { owner: ANYONE, lifetime: LIFETIME_MS, lapse },
      async (ticket): Promise<Results['pair']> => {
        const { id } = ticket;
        const code = this.#newCode();
        const answer = Promise.withResolvers<AppRights>();
        ticket.status = { state: 'waiting', code };
        this.#waiting.set(id, { id, requester, code, chainRid: chain, ticket, answer });
        const answered = unlessAborted(answer.promise, ticket.signal).finally(() => this.#waiting.delete(id));
        const title = `${requesterTitle(requester)} asks to be paired`;
        return { token: await this.#apps.add(requester, await this.#notifier.whileWaiting(answered, title)) };
      },
    );
  }

  find(id: string): Ticket {
    return this.tickets.find(id, ANYONE);
  }

  list(): Promise<PairingView[]> {
    return Promise.all(
      [...this.#waiting.values()].map(async ({ id, requester, code, chainRid }) => {
        const isKnown = chainRid === null || (await this.#deps.chains.isOn(chainRid));
        return { id, requester, code, chainRid, warnings: isKnown ? [] : [unknownChain(chainRid)] };
      }),
    );
  }

  /** The extension is given no accounts. Each of its sites is. */
  isExtension(id: string): boolean {
    return this.#waiting.get(id)?.requester.origin === EXTENSION_ORIGIN;
  }

  accept(id: string, rights: AppRights): void {
    const waiting = this.#waiting.get(id);
    if (!waiting) throw new BridgeRefusal('expired', 'The app no longer waits. Connect from it again.');
    waiting.answer.resolve(rights);
  }

  decline(id: string): void {
    this.#waiting.get(id)?.answer.reject(new BridgeRefusal('rejected', 'The user declined to pair.'));
  }

  #newCode(): string {
    const digits = String(Buffer.from(this.#deps.host.random(6)).readUIntBE(0, 6) % 1e6).padStart(6, '0');
    return `${digits.slice(0, 3)} ${digits.slice(3)}`;
  }
}

function unknownChain(chainRid: ChainRid): Warning {
  const message = `The app wants a chain that this wallet does not know, and nothing is signed for such a chain. If you trust it, first add it under Settings → Networks: ${chainRid}`;
  return { code: 'unknown-chain', severity: 'caution', message };
}
