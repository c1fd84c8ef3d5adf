import { type Failure, toFailure } from '../../../shared/errors.ts';
import { since } from '../../async/clock.ts';
import type { NodeError } from '../errors.ts';
import type { Settings } from '../settings.ts';

/** `delay` is that of the node's last answer, and `height` the last that it reported. */
export type NodeHealth = { url: string; delay?: number; height?: number } & (
  | { state: 'untried' }
  | { state: 'up' }
  | { state: 'down'; failure: Failure; restsUntil: number }
);

/** How each node has behaved, and from that the order in which to ask them. */
export class HealthTracker {
  readonly #settings: Settings;
  readonly #nodes = new Map<string, NodeHealth>();
  readonly #lateAt = new Map<string, number>();
  #sticky: string | undefined;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  of(url: string): NodeHealth {
    return this.#nodes.get(url) ?? { url, state: 'untried' };
  }

  /** At random, but the favoured node first. Slow nodes come after the others, and resting ones last: they are better than none. */
  order(urls: readonly string[], favoured = this.#sticky): string[] {
    const rank = (url: string) => (this.isResting(url) ? 3 : this.isSlow(url) ? 2 : url === favoured ? 0 : 1);
    return urls
      .map((url) => ({ url, place: rank(url) + this.#settings.random() }))
      .sort((a, b) => a.place - b.place)
      .map(({ url }) => url);
  }

  isResting(url: string): boolean {
    const health = this.of(url);
    const { clock, unreachableDuration: rest } = this.#settings;
    return health.state === 'down' && since(health.restsUntil - rest, clock) < rest;
  }

  /** It was late a short while ago, and has not answered since. */
  isSlow(url: string): boolean {
    const { clock, unreachableDuration } = this.#settings;
    return since(this.#lateAt.get(url) ?? Infinity, clock) < unreachableDuration;
  }

  wasLate(url: string): void {
    this.#lateAt.set(url, this.#settings.clock.now());
    if (this.#sticky === url) this.#sticky = undefined;
  }

  answered(url: string, delay: number): void {
    this.#lateAt.delete(url);
    this.#nodes.set(url, { url, state: 'up', delay, height: this.of(url).height });
  }

  /** A refusal is an answer too, but only a success makes a node the sticky one. */
  succeeded(url: string): void {
    if (this.#settings.stickyNode) this.#sticky ??= url;
  }

  failed(error: NodeError): void {
    const { url, delay, height } = this.of(error.node);
    const restsUntil = this.#settings.clock.now() + this.#settings.unreachableDuration;
    this.#nodes.set(url, { url, state: 'down', failure: toFailure(error), restsUntil, delay, height });
    if (this.#sticky === url) this.#sticky = undefined;
  }

  reportedHeight(url: string, height: number): void {
    this.#nodes.set(url, { ...this.of(url), height });
  }

  keepOnly(urls: readonly string[]): void {
    for (const record of [this.#nodes, this.#lateAt]) {
      for (const url of record.keys()) if (!urls.includes(url)) record.delete(url);
    }
    if (this.#sticky && !urls.includes(this.#sticky)) this.#sticky = undefined;
  }
}
