import type { OfferedChain } from '../../../shared/contract/catalogue.ts';
import { shortId } from '../../../shared/ids.ts';
import { visible } from '../../../shared/text.ts';
import { plainHttpWarning } from '../../postchain/nodes/url.ts';
import type { NetworkRecord } from '../../store/tables/networks.ts';
import type { Calls } from '../calls.ts';
import { NetworkError } from '../chains/errors.ts';
import { PRESETS, SANDBOX } from '../chains/presets.ts';
import { wipeSandbox } from '../chains/sandbox.ts';
import { changeCalls } from './changes.ts';
import { customCalls, toNodeUrls } from './custom.ts';
import type { NetworkDependencies } from './dependencies.ts';
import { checkExplorer, explorerLink } from './explorer.ts';
import { healthCalls } from './health.ts';
import { firstChains, join, refuseKnown } from './joining.ts';
import { offeredChains } from './offered.ts';
import { scanCalls } from './scans.ts';

const MAX_NAME_LENGTH = 45;

export function networkCalls(deps: NetworkDependencies): Calls<'networks' | 'catalogue' | 'scans' | 'nodes'> {
  const { store, chains, sync, host, announce } = deps;
  const changed = () => announce('networks', 'accounts', 'contacts', 'activity');

  async function remove(id: string): Promise<void> {
    await store.networks.remove(id);
    chains.clients.disconnect(id);
  }

  return {
    ...customCalls(deps),
    ...changeCalls(deps),
    ...scanCalls(deps),
    ...healthCalls(deps),

    async 'networks.list'() {
      const [networks, all, archived] = await Promise.all([
        chains.networks(),
        store.chains.list(),
        store.archive.chains(),
      ]);
      return networks.map((network) => ({
        ...network,
        warning: network.nodeUrls.map(plainHttpWarning).find(Boolean) ?? null,
        chains: all
          .filter(({ networkId }) => networkId === network.id)
          .map((chain) => ({ ...chains.viewOf(chain, network), hasArchive: archived.includes(chain.rid) })),
      }));
    },

    async 'networks.setEnabled'({ id, enabled }) {
      const network = await chains.network(id);
      if (enabled) return join(deps, network, await firstChains(deps, network));
      await store.networks.save({ ...network, enabled });
      chains.clients.disconnect(id);
      if (id === SANDBOX) await host.sandbox.stop();
      changed();
    },

    async 'networks.update'({ id, name, nodes, failover, explorer }) {
      const network = await chains.network(id);
      if (name !== undefined && network.kind !== 'custom') {
        throw new NetworkError('Only a network that you added can be renamed.');
      }
      if (explorer) checkExplorer(explorer);
      await store.networks.save({
        ...network,
        name: name ?? network.name,
        nodeUrls: nodes === undefined ? network.nodeUrls : nodesFor(network, nodes),
        failover: failover ?? network.failover,
        explorer: explorer ?? network.explorer,
      });
      changed();
      void sync.refreshAll().catch(host.report);
    },

    async 'networks.remove'({ id }) {
      if ((await chains.network(id)).kind !== 'custom') {
        throw new NetworkError('That network comes with Latchkey. Turn it off instead.');
      }
      await remove(id);
      changed();
    },

    async 'networks.removeChain'({ chainRid }) {
      const all = await store.chains.list();
      const networkId = all.find(({ rid }) => rid === chainRid)?.networkId;
      if (networkId === undefined) return;
      const { kind, directoryRid } = await chains.network(networkId);
      const isLast = all.filter((chain) => chain.networkId === networkId).length === 1;
      await (isLast && kind === 'custom' && !directoryRid
        ? remove(networkId)
        : store.chains.remove(chainRid));
      changed();
    },

    async 'networks.resetSandbox'() {
      chains.isResetting = true;
      try {
        await wipeSandbox(deps);
        await sync.refreshAll();
      } finally {
        chains.isResetting = false;
      }
    },

    async 'networks.openExplorer'({ chainRid, page, id }) {
      const { explorer } = await chains.network((await chains.view(chainRid)).network.id);
      await host.desktop.openLink(explorerLink(explorer, page, chainRid, id));
    },

    'catalogue.list': async ({ id }) =>
      offeredChains(await chains.clients.to(await chains.networkThatIsOn(id))),

    async 'catalogue.add'({ id, chainRid: rid }) {
      const network = await chains.networkThatIsOn(id);
      await refuseKnown(deps, network, [rid]);
      const offered = (await offeredChains(await chains.clients.to(network))).find(
        (each) => each.rid === rid,
      );
      if (!offered) throw new NetworkError('This network does not list that chain.');
      await join(deps, network, [{ rid, name: nameFor(offered, await store.chains.list()) }]);
    },
  };
}

/** Its owner chose the name, and may have chosen another chain's. */
function nameFor({ name, rid }: OfferedChain, others: { name: string }[]): string {
  const letters = (text: string) => text.toLowerCase().replace(/[^a-z\d]/g, '');
  const shown = visible(name.trim().slice(0, MAX_NAME_LENGTH).toWellFormed());
  const isPlain = /^[ -~]+$/.test(shown) && !others.some((other) => letters(other.name) === letters(shown));
  return isPlain ? shown : `${shown} (${shortId(rid)})`.trim();
}

/** A preset that is given no nodes gets its own back. */
function nodesFor({ id }: NetworkRecord, typed: string): string[] {
  if (id === SANDBOX) throw new NetworkError('The sandbox chooses its own address.');
  const preset = PRESETS.find((each) => each.id === id);
  return preset && typed.trim() === '' ? preset.nodeUrls : toNodeUrls(typed);
}
