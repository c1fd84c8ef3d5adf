import * as z from 'zod';

function between(what: string, least: number, most: number) {
  const message = `${what} must be a whole number from ${least} to ${most}.`;
  return z.int(message).min(least, message).max(most, message);
}

/** How the wallet chooses among a network's nodes. Times are in milliseconds. */
export const Failover = z.strictObject({
  strategy: z.enum(['abort-on-error', 'try-next-on-error', 'single-endpoint', 'query-majority']),
  stickyNode: z.boolean(),
  /** Absent until the user has chosen. See `checksByMajority`. */
  byMajority: z.boolean().optional(),
  attemptsPerEndpoint: between('The number of attempts', 1, 10),
  attemptInterval: between('The pause between attempts', 0, 60_000),
  unreachableDuration: between('The rest after a failure', 0, 3_600_000),
  timeout: between('The time-out', 100, 120_000),
  connectionPoolSize: between('The number of requests at once', 1, 100),
});
export type Failover = z.output<typeof Failover>;

/**
 * The client's own, but sticky: the wallet reads its own writes. And with fewer requests at once than the six
 * connections that Chromium opens to a host, so that a chain that hangs leaves room for the others of its node.
 */
export const DEFAULT_FAILOVER: Failover = {
  strategy: 'abort-on-error',
  stickyNode: true,
  attemptsPerEndpoint: 3,
  attemptInterval: 500,
  unreachableDuration: 30_000,
  timeout: 15_000,
  connectionPoolSize: 4,
};

const Link = z.string().trim().max(500, 'A link may have at most 500 characters.');

/** Links in which `{chain}` stands for a chain's RID, and `{id}` for what the page shows. Empty for no such page. */
export const Explorer = z.strictObject({ chain: Link, account: Link, transaction: Link });
export type Explorer = z.output<typeof Explorer>;
export type ExplorerPage = keyof Explorer;
