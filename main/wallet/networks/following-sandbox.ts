import { LatchkeyError } from '../../../shared/errors.ts';
import { Poller } from '../../async/poller.ts';
import { SANDBOX } from '../chains/presets.ts';
import type { NetworkDependencies } from './dependencies.ts';
import { firstChains, surveyNew } from './joining.ts';
import { dropStrayChains, sandboxChains } from './stray-chains.ts';

const RETRY_MS = 15_000;

/** The sandbox's folder may have been deleted or replaced while Latchkey was closed. */
export function sandboxPoller(deps: NetworkDependencies): Poller<string> {
  const { host } = deps;
  const step = async () => {
    await host.headStart;
    return (await followSandbox(deps)) ? null : RETRY_MS;
  };
  return new Poller({ clock: host.clock, report: host.report, keys: async () => [SANDBOX], step });
}

/** Puts the running sandbox's chains in the place of stray ones. Tells whether it could; if not, its chains say why. */
export async function followSandbox(deps: NetworkDependencies): Promise<boolean> {
  const { store, chains, sync, announce } = deps;
  try {
    const network = await chains.network(SANDBOX);
    if (!network.enabled) return true;
    const { served, stray } = await sandboxChains(deps, network);
    if (served.length > 0 && stray.length === 0) return true;
    const added = await surveyNew(deps, network, await firstChains(deps, network));
    for (const chain of added) await store.chains.save(chain);
    await dropStrayChains(deps, network);
    announce('networks', 'accounts', 'contacts', 'activity');
    for (const { rid } of added) sync.balancePoller.wake(rid);
    return true;
  } catch (error) {
    if (error instanceof LatchkeyError) return false;
    throw error;
  }
}
