import type { Call } from '../rest/reply.ts';

const SAMPLES_PER_ROUTE = 16;
const MAX_ROUTES = 500;
/** The least that is expected of a node on a route on which it has not answered yet. It may have to connect first. */
const UNTRIED_MS = 150;
/** A node is expected to take at most this much longer than the quickest of the others. */
const MAX_LAG_MS = 1000;

/** How long the latest answers took, by route and node. */
export class Latencies {
  readonly #routes = new Map<string, { node: string; time: number }[]>();

  note(node: string, call: Call<unknown>, time: number): void {
    const route = routeOf(call);
    const samples = [...(this.#routes.get(route) ?? []), { node, time }].slice(-SAMPLES_PER_ROUTE);
    const [oldest] = this.#routes.keys();
    if (!this.#routes.delete(route) && oldest && this.#routes.size >= MAX_ROUTES) this.#routes.delete(oldest);
    this.#routes.set(route, samples);
  }

  /** The longest of the node's latest answers, since replies on one route can differ much in size. */
  expected(node: string, call: Call<unknown>): number {
    const longest = new Map<string, number>();
    for (const sample of this.#routes.get(routeOf(call)) ?? []) {
      longest.set(sample.node, Math.max(sample.time, longest.get(sample.node) ?? 0));
    }
    if (longest.size === 0) return UNTRIED_MS;
    const quickest = Math.min(...longest.values());
    return Math.min(longest.get(node) ?? Math.max(quickest, UNTRIED_MS), quickest + MAX_LAG_MS);
  }
}

/** The path without its ids and numbers. Each query is a route of its own. */
function routeOf({ path, queryName = '' }: Call<unknown>): string {
  return `${path.replace(/[0-9a-f]{64,}|\d+/gi, '')} ${queryName}`;
}
