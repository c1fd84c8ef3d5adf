import * as z from 'zod';
import { EXTENSION_ORIGIN } from '../../../shared/extension.ts';
import type { SignerId } from '../../../shared/ids.ts';
import { AppRequest } from '../app-request.ts';
import { BridgeRefusal, toWireError } from '../errors.ts';
import { parsed } from '../input.ts';
import { issueRequest, type RouteContext } from '../route-context.ts';
import type { Call } from '../server.ts';
import { type Ticket, viewOf } from '../tickets.ts';
import { ownerOf, presentAddresses, type Visitor } from './sites.ts';

/** Just under the nine minutes for which a review holds. */
const LIFETIME_MS = 530_000;
/** A browser opens six connections to one host, so no call keeps one for long. */
const LONGEST_WAIT_MS = 1000;
/** What the user did, or has seen. */
const NO_NEWS = ['rejected', 'cancelled', 'expired', 'locked', 'stale'];

const frame = z.object({ origin: z.string().max(300), top: z.string().max(300) });
const ticketId = z.object({ id: z.uuid() });

const inHex = (addresses: SignerId[]) => ({ addresses: addresses.map((each) => `0x${each.toLowerCase()}`) });

/** The calls of `shared/extension.ts`. A site's origin is believed only from the paired extension. */
export async function answerExtension(context: RouteContext, name: string, call: Call): Promise<object> {
  const { deps, apps, sites, prompts, requests } = context;
  if (call.origin !== EXTENSION_ORIGIN)
    throw new BridgeRefusal('forbidden', 'Only Latchkey’s extension speaks for sites.');
  if (name === 'status') return {};
  const input = await call.body();
  const visitor = { browserId: apps.calling(call).id, origin: originOf(input) };
  const owner = ownerOf(visitor);
  const ticket = () => requests.find(parsed(ticketId, input).id, owner);
  const withLock = (ticket: Ticket) => ({
    ...viewOf(ticket),
    locked: deps.keyStore.isLocked && !!sites.find(visitor),
  });
  switch (name) {
    case 'accounts':
      return inHex(await presentAddresses(deps, sites.find(visitor)));
    case 'connect':
      return withLock(prompts.connecting(owner) ?? connect(context, visitor));
    case 'disconnect':
      await sites.disconnect((site) => ownerOf(site) === owner);
      return {};
    case 'sign':
      return withLock(sign(context, visitor, input));
    case 'wait':
      await Promise.race([ticket().ended, deps.host.clock.sleep(LONGEST_WAIT_MS)]);
      return withLock(ticket());
    case 'cancel':
      ticket().withdraw(new BridgeRefusal('cancelled', 'The page was closed.'));
      return {};
    default:
      throw new BridgeRefusal('not-found', 'The extension is newer than this wallet. Update Latchkey.');
  }
}

/** The user connects the site that the address bar shows, so no other may ask from inside it. */
function originOf(input: unknown): string {
  const { origin, top } = parsed(frame, input);
  if (!/^https?:/.test(origin) || URL.parse(origin)?.origin !== origin) {
    throw new BridgeRefusal(
      'forbidden',
      'This page has no origin of its own, so Latchkey cannot tell who is asking.',
    );
  }
  if (origin === top) return origin;
  throw new BridgeRefusal(
    'forbidden',
    'Latchkey does not answer a frame inside another site. Open it in a tab of its own.',
  );
}

function connect(context: RouteContext, visitor: Visitor): Ticket {
  const { deps, apps, sites, prompts } = context;
  return issueRequest(context, ownerOf(visitor), LIFETIME_MS, async (ticket) => {
    const site = sites.find(visitor);
    // Without a pause for a stranger, so that its second call finds this prompt.
    const given = site ? await presentAddresses(deps, site) : [];
    if (given.length > 0) return inHex(given);
    const rights = await prompts.connection(ticket, visitor.origin);
    apps.find(visitor.browserId);
    await sites.connect(visitor, rights);
    return inHex(rights.addresses);
  });
}

function sign(context: RouteContext, visitor: Visitor, input: unknown): Ticket {
  const { deps, sites, prompts, notifier } = context;
  const site = sites.use(visitor);
  return issueRequest(context, ownerOf(site), LIFETIME_MS, async (ticket) => {
    try {
      const { personalSign } = await import('./personal-sign.ts');
      const asking = new AppRequest(deps, notifier, site, ticket);
      return await personalSign(input, asking, (rid) => prompts.ensureChain(ticket, site.origin, rid));
    } catch (error) {
      const { code, message } = toWireError(error, deps.host.report);
      if (!NO_NEWS.includes(code)) sites.refusals.set(site.id, message);
      deps.announce('sites');
      throw new BridgeRefusal(code, message);
    }
  });
}
