import { type Apps, notPaired } from './apps.ts';
import type { BridgeDependencies } from './dependencies.ts';
import { BridgeRefusal } from './errors.ts';
import type { Pairings } from './pairings.ts';
import type { RequestNotifier } from './request-notifier.ts';
import type { Prompts } from './sites/prompts.ts';
import type { Sites } from './sites/sites.ts';
import type { Ticket, Tickets } from './tickets.ts';

const MAX_WAITING = 20;

export interface RouteContext {
  deps: BridgeDependencies;
  apps: Apps;
  pairings: Pairings;
  sites: Sites;
  prompts: Prompts;
  requests: Tickets;
  notifier: RequestNotifier;
}

export function issueRequest(
  { deps, requests }: RouteContext,
  owner: string,
  lifetime: number,
  work: (ticket: Ticket) => Promise<object>,
): Ticket {
  if (requests.open(owner).length >= MAX_WAITING) {
    throw new BridgeRefusal('too-many', `An app may have at most ${MAX_WAITING} requests waiting.`);
  }
  const lapse = () =>
    deps.keyStore.isLocked
      ? new BridgeRefusal('locked', 'The wallet stayed locked until the request expired.')
      : new BridgeRefusal('expired', 'The request was not answered in time.');
  return requests.issue({ owner, lifetime, lapse }, work);
}

/** A browser's extension takes its sites with it. */
export async function revoke({ apps, sites, requests }: RouteContext, id: string): Promise<void> {
  requests.withdrawOpen(id, notPaired());
  await Promise.all([sites.disconnect(({ browserId }) => browserId === id), apps.remove(id)]);
}
