import { BRIDGE_PORT } from '../../shared/bridge.ts';
import type { AppRights, BridgeSettings, BridgeStatus, Share } from '../../shared/contract/bridge.ts';
import { sameAccount } from '../../shared/contract/call.ts';
import { toFailure } from '../../shared/errors.ts';
import { createMutex } from '../async/mutex.ts';
import type { Bridge } from '../wallet/wallet.ts';
import { Apps } from './apps.ts';
import type { BridgeDependencies } from './dependencies.ts';
import { BridgeRefusal } from './errors.ts';
import { offersOn, rightsOf, withPresentKeys } from './grant.ts';
import { Pairings } from './pairings.ts';
import { RequestNotifier } from './request-notifier.ts';
import { type RouteContext, revoke } from './route-context.ts';
import type { Listening } from './server.ts';
import { siteCalls } from './sites/calls.ts';
import { Prompts } from './sites/prompts.ts';
import { isGiven, Sites } from './sites/sites.ts';
import { Tickets } from './tickets.ts';

const OFF: BridgeSettings = { enabled: false, port: BRIDGE_PORT };
const NO_RIGHTS: AppRights = { shares: [], mayBroadcast: false, mayRead: false };

/** The local endpoint at which dapps and scripts ask for signatures. It is off until the user turns it on. */
export async function openBridge(deps: BridgeDependencies): Promise<Bridge> {
  const { host, store, announce } = deps;
  const notifier = new RequestNotifier(deps);
  const apps = new Apps(deps, await store.apps.list());
  const pairings = new Pairings(deps, apps, notifier);
  const requests = new Tickets(host);
  const sites = new Sites(deps, requests, await store.sites.list());
  const prompts = new Prompts(deps, notifier);
  const routeContext: RouteContext = { deps, apps, pairings, sites, prompts, requests, notifier };

  let server: Listening | undefined;
  let status: BridgeStatus = { ...OFF, url: null, trouble: null };
  const serially = createMutex();

  /** One change at a time, so that no server is left listening by two that cross. */
  function apply(settings: BridgeSettings): Promise<void> {
    return serially(async () => {
      await server?.close();
      server = undefined;
      const why = new BridgeRefusal('cancelled', 'The wallet stopped taking requests.');
      for (const tickets of [pairings.tickets, requests]) tickets.withdrawAll(why);
      try {
        if (settings.enabled) {
          const [{ listen }, { answer }] = await Promise.all([import('./server.ts'), import('./routes.ts')]);
          server = await listen(settings.port, (call) => answer(routeContext, call), host.report);
        }
        status = { ...settings, url: server?.url ?? null, trouble: null };
      } catch (error) {
        status = { ...settings, url: null, trouble: toFailure(error) };
      }
    });
  }

  const connectedApps = () => Promise.all(apps.list().map((app) => withPresentKeys(deps, app)));

  return {
    start: async () => apply((await store.preferences.all()).bridge ?? OFF),

    async stop() {
      await apply(OFF);
      await Promise.all([pairings.tickets.ended(), requests.ended()]);
    },

    async revokeFor(accounts, keys) {
      const isNamed = (share: Share) =>
        accounts.some(sameAccount(share)) || share.keys.some((key) => keys.includes(key));
      await sites.disconnect(
        (site) =>
          site.addresses.some((key) => keys.includes(key)) || accounts.some((each) => isGiven(site, each)),
      );
      for (const app of apps.list()) {
        const { shares } = await withPresentKeys(deps, app);
        if ([...app.shares, ...shares].some(isNamed)) await revoke(routeContext, app.id);
      }
    },

    calls: {
      ...siteCalls(routeContext),
      'bridge.status': () => status,
      'bridge.extensionFolder': () => host.extensionFolder ?? null,
      async 'bridge.configure'(settings) {
        await store.preferences.set({ bridge: settings });
        await apply(settings);
        announce('bridge');
      },
      'bridge.waiting': () => notifier.waiting,
      'bridge.pairings': () => pairings.list(),
      'bridge.offers': ({ chainRid }) => offersOn(deps, chainRid),
      'bridge.pair': async ({ id, ...chosen }) =>
        pairings.accept(id, pairings.isExtension(id) ? NO_RIGHTS : await rightsOf(deps, chosen)),
      'bridge.decline': ({ id }) => pairings.decline(id),
      'bridge.apps': connectedApps,
      async 'bridge.share'({ id, ...chosen }) {
        await apps.share(id, await rightsOf(deps, chosen, apps.find(id).shares));
        const why = new BridgeRefusal('stale', 'The user changed what this app is given. Ask again.');
        requests.withdrawOpen(id, why);
      },
      'bridge.revoke': ({ id }) => revoke(routeContext, id),
    },
  };
}
