import * as z from 'zod';
import { BRIDGE_PATH, type SharedAccount } from '../../shared/bridge.ts';
import type { AppView } from '../../shared/contract/bridge.ts';
import { hexBytes } from '../signing/request-file.ts';
import { AppRequest } from './app-request.ts';
import { BridgeRefusal } from './errors.ts';
import { withPresentKeys } from './grant.ts';
import { parsed } from './input.ts';
import { KINDS, type RequestKind } from './request-kinds.ts';
import { issueRequest, type RouteContext, revoke } from './route-context.ts';
import type { Call } from './server.ts';
import { answerExtension } from './sites/routes.ts';
import { type Ticket, viewOf } from './tickets.ts';

/** In seconds. The longest ends before the review behind it would. */
const TIMEOUT = { usual: 300, longest: 480 };

const isKind = (kind: unknown) => typeof kind === 'string' && Object.hasOwn(KINDS, kind);
const envelope = z.object({
  kind: z.custom<RequestKind>(isKind, `must be one of ${Object.keys(KINDS).join(', ')}`),
  timeout: z.int().min(1).max(TIMEOUT.longest).default(TIMEOUT.usual),
});

/** The bridge's API. Beyond pairing, the token is checked before anything else is looked at. */
export async function answer(routeContext: RouteContext, call: Call): Promise<object> {
  const { deps, apps, pairings, requests } = routeContext;
  const id = /[0-9a-f-]{36}/.exec(call.path)?.[0] ?? '';
  const route = `${call.method} ${id ? call.path.replace(id, ':id') : call.path}`.replace(
    ` ${BRIDGE_PATH}/`,
    ' ',
  );
  switch (route) {
    case 'POST pairings':
      return viewOf(pairings.begin(call.origin, await call.body()));
    case 'GET pairings/:id':
      return viewOf(pairings.find(id));
    case 'DELETE pairings/:id':
      return cancel(pairings.find(id));
  }

  const app = apps.calling(call);
  const [, forSite] = /^POST extension\/(\w+)$/.exec(route) ?? [];
  if (forSite) return answerExtension(routeContext, forSite, call);
  const withLock = (ticket: Ticket) =>
    ticket.status.state === 'waiting'
      ? { ...viewOf(ticket), locked: deps.keyStore.isLocked }
      : viewOf(ticket);
  switch (route) {
    case 'GET accounts':
      return { accounts: (await withPresentKeys(deps, app)).shares.map(toSharedAccount) };
    case 'DELETE app':
      await revoke(routeContext, app.id);
      return {};
    case 'POST requests': {
      const input = await call.body();
      // The body may have been slow enough for the user to revoke the app meanwhile.
      return withLock(request(routeContext, apps.calling(call), input));
    }
    case 'GET requests/:id':
      return withLock(requests.find(id, app.id));
    case 'DELETE requests/:id':
      return cancel(requests.find(id, app.id));
    case 'PUT requests/:id/signature': {
      const ticket = requests.find(id, app.id);
      if (!ticket.countersign)
        throw new BridgeRefusal('invalid', 'That request awaits no signature of yours.');
      ticket.countersign(parsed(z.object({ signature: hexBytes }), await call.body()).signature);
      return {};
    }
    default:
      throw new BridgeRefusal('not-found', `There is no such route. This wallet speaks ${BRIDGE_PATH}.`);
  }
}

function request(routeContext: RouteContext, app: AppView, input: unknown): Ticket {
  const { deps, notifier } = routeContext;
  const { kind, timeout } = parsed(envelope, input);
  return issueRequest(routeContext, app.id, timeout * 1000, async (ticket) =>
    KINDS[kind](input, new AppRequest(deps, notifier, await withPresentKeys(deps, app), ticket)),
  );
}

/** An approval that came first wins, so only the ticket can say how it ended. */
function cancel(ticket: Ticket): object {
  ticket.withdraw(new BridgeRefusal('cancelled', 'The app cancelled it.'));
  return {};
}

function toSharedAccount({ chainRid, accountId, keys }: AppView['shares'][0]): SharedAccount {
  return { chain: chainRid, id: accountId, keys };
}
