import type { SitePrompt, SiteQuestion, SiteRights } from '../../../shared/contract/sites.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import { chainText } from '../../../shared/text.ts';
import { unlessAborted } from '../../async/unless-aborted.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import { offeredChains } from '../../wallet/networks/offered.ts';
import type { BridgeDependencies } from '../dependencies.ts';
import { BridgeRefusal } from '../errors.ts';
import type { RequestNotifier } from '../request-notifier.ts';
import type { Ticket } from '../tickets.ts';

const MAX_WAITING = 10;

interface WaitingPrompt {
  prompt: SitePrompt;
  ticket: Ticket;
  /** With the rights, for a connection. */
  answer: PromiseWithResolvers<SiteRights | null>;
}

/** What sites ask of the user that is no signature: to be connected, and to have a chain added. */
export class Prompts {
  readonly #deps: BridgeDependencies;
  readonly #notifier: RequestNotifier;
  readonly #waiting = new Map<string, WaitingPrompt>();

  constructor(deps: BridgeDependencies, notifier: RequestNotifier) {
    this.#deps = deps;
    this.#notifier = notifier;
  }

  list(): SitePrompt[] {
    return [...this.#waiting.values()].map(({ prompt }) => prompt);
  }

  /** The ticket with which this owner waits to be connected, if it does. */
  connecting(owner: string): Ticket | undefined {
    return [...this.#waiting.values()].find(
      ({ prompt, ticket }) => prompt.kind === 'connect' && ticket.owner === owner,
    )?.ticket;
  }

  async connection(ticket: Ticket, origin: string): Promise<SiteRights> {
    const rights = await this.#ask(ticket, origin, { kind: 'connect' }, `${origin} asks to connect`);
    if (rights) return rights;
    throw new Error('A connection was answered without accounts.');
  }

  /** Only the networks that are on are searched, so a page never chooses a node. */
  async ensureChain(ticket: Ticket, origin: string, chainRid: ChainRid): Promise<void> {
    const { chains } = this.#deps;
    if (await chains.isOn(chainRid)) return;
    for (const network of (await chains.networks()).filter(({ enabled }) => enabled)) {
      const offered = await chains.clients.to(network).then(offeredChains).catch(ignoreNodeError);
      const chain = offered?.find(({ rid }) => rid === chainRid);
      if (!chain) continue;
      const { id, name, kind } = network;
      const question = {
        kind: 'chain',
        chainRid,
        name: chainText(chain.name),
        network: { id, name, kind },
      } as const;
      await this.#ask(ticket, origin, question, `${origin} needs another chain`);
      return;
    }
    throw new BridgeRefusal(
      'chain-unavailable',
      `Latchkey did not find chain ${chainRid} on the networks that are on. Turn its network on under Settings → Networks, or add it there.`,
    );
  }

  accept(id: string, rights: SiteRights | null): void {
    const waiting = this.#waiting.get(id);
    if (!waiting) throw new BridgeRefusal('expired', 'The site no longer waits. Try again from its page.');
    waiting.answer.resolve(rights);
  }

  decline(id: string): void {
    this.#waiting.get(id)?.answer.reject(new BridgeRefusal('rejected', 'The user rejected the request.'));
  }

  #ask(ticket: Ticket, origin: string, question: SiteQuestion, title: string): Promise<SiteRights | null> {
    if (this.#waiting.size >= MAX_WAITING)
      throw new BridgeRefusal('too-many', 'Too many sites wait for an answer in Latchkey. Try again later.');
    const { id, signal } = ticket;
    const answer = Promise.withResolvers<SiteRights | null>();
    this.#waiting.set(id, { prompt: { id, origin, ...question }, ticket, answer });
    this.#deps.announce('sites');
    const answered = unlessAborted(answer.promise, signal).finally(() => {
      this.#waiting.delete(id);
      this.#deps.announce('sites');
    });
    return this.#notifier.whileWaiting(answered, title);
  }
}
