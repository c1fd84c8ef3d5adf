import { BRIDGE_PORT } from '../../shared/bridge.ts';
import type { BridgeSettings, BridgeStatus } from '../../shared/contract/bridge.ts';
import { toFailure } from '../../shared/errors.ts';
import { createMutex } from '../../shared/mutex.ts';
import type { Bridge } from '../wallet/wallet.ts';
import { Apps } from './apps.ts';
import type { BridgeDependencies } from './dependencies.ts';
import { Doorbell } from './doorbell.ts';
import { BridgeRefusal } from './errors.ts';
import { offersOn, rightsOf } from './grant.ts';
import { Pairings } from './pairings.ts';
import { answer, type Desk, revoke } from './routes.ts';
import { type Listening, listen } from './server.ts';
import { Tickets } from './tickets.ts';

const OFF: BridgeSettings = { enabled: false, port: BRIDGE_PORT };

/** The local endpoint at which dapps and scripts ask for signatures. It is off until the user turns it on. */
export async function openBridge(deps: BridgeDependencies): Promise<Bridge> {
  const { host, store, announce } = deps;
  const doorbell = new Doorbell(deps);
  const apps = new Apps(deps, await store.apps.list());
  const pairings = new Pairings(deps, apps, doorbell);
  const requests = new Tickets(host);
  const desk: Desk = { deps, apps, pairings, requests, doorbell };

  let server: Listening | undefined;
  let status: BridgeStatus = { ...OFF, url: null, trouble: null };
  const inTurn = createMutex();

  /** One change at a time, so that no server is left listening by two that cross. */
  function apply(settings: BridgeSettings): Promise<void> {
    return inTurn(async () => {
      await server?.close();
      server = undefined;
      const why = new BridgeRefusal('cancelled', 'The wallet stopped taking requests.');
      for (const tickets of [pairings.tickets, requests]) tickets.withdrawAll(why);
      try {
        if (settings.enabled) server = await listen(settings.port, (call) => answer(desk, call), host.report);
        status = { ...settings, url: server?.url ?? null, trouble: null };
      } catch (error) {
        status = { ...settings, url: null, trouble: toFailure(error) };
      }
    });
  }

  return {
    start: async () => apply((await store.preferences.all()).bridge ?? OFF),

    async stop() {
      await apply(OFF);
      await Promise.all([pairings.tickets.ended(), requests.ended()]);
    },
    calls: {
      'bridge.status': () => status,
      async 'bridge.configure'(settings) {
        await store.preferences.set({ bridge: settings });
        await apply(settings);
        announce('bridge');
      },
      'bridge.waiting': () => doorbell.waiting,
      'bridge.pairings': () => pairings.list(),
      'bridge.offers': ({ chainRid }) => offersOn(deps, chainRid),
      'bridge.pair': async ({ id, ...chosen }) => pairings.accept(id, await rightsOf(deps, chosen)),
      'bridge.decline': ({ id }) => pairings.decline(id),
      'bridge.apps': () => apps.list(),
      async 'bridge.share'({ id, ...chosen }) {
        await apps.share(id, await rightsOf(deps, chosen));
        const why = new BridgeRefusal('stale', 'The user changed what this app is given. Ask again.');
        for (const ticket of requests.open(id)) requests.withdraw(ticket, why);
      },
      'bridge.revoke': ({ id }) => revoke(desk, id),
    },
  };
}
