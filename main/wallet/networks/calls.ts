import { randomUUID } from 'node:crypto';
import { LatchkeyError } from '../../../shared/errors.ts';
import { ChainRid } from '../../../shared/ids.ts';
import { ChainClient, createClient } from '../../postchain/client.ts';
import { plainHttpWarning, toNodeUrl } from '../../postchain/nodes/url.ts';
import type { NetworkRecord } from '../../store/tables/networks.ts';
import { scan } from '../keys/scan.ts';
import type { Calls, Parts } from '../parts.ts';
import { changeCalls } from './changes.ts';
import { DIRECTORIES, SANDBOX } from './presets.ts';
import { listSandboxChains, wipeSandbox } from './sandbox.ts';

export class NetworkError extends LatchkeyError {
  override name = 'NetworkError';
}

export function networkCalls(parts: Parts): Calls<'networks'> {
  const { store, chains, sync, outbox, host, announce } = parts;
  const changed = () => announce('networks', 'accounts', 'contacts', 'activity');

  /** Nothing is stored until every new chain has answered. */
  async function turnOn(network: NetworkRecord, wanted: { rid: ChainRid; name: string }[]): Promise<void> {
    const known = await store.chains.list();
    const nodeUrls = await chains.clients.nodesOf(network);
    const added = await Promise.all(
      wanted
        .filter(({ rid }) => !known.some((chain) => chain.rid === rid))
        .map(async ({ rid, name }) => {
          return {
            rid,
            name,
            networkId: network.id,
            ...(await chains.survey(await chains.clients.of(network, rid))),
          };
        }),
    );
    await store.networks.save({ ...network, nodeUrls, enabled: true });
    for (const chain of added) await store.chains.save(chain);
    changed();
    await outbox.resume();
    const own = (await chains.on()).filter(({ networkId }) => networkId === network.id).map(({ rid }) => rid);
    await scan(parts, own);
  }

  return {
    ...changeCalls(parts),

    async 'networks.list'() {
      const archived = await store.archive.chains();
      const [networks, all] = await Promise.all([chains.networks(), store.chains.list()]);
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
      if (enabled) return turnOn(network, await firstChains(parts, network));
      await store.networks.save({ ...network, enabled });
      chains.clients.cut(id);
      if (id === SANDBOX) await host.sandbox.stop();
      changed();
    },

    async 'networks.addChain'({ url, chain, name }) {
      const nodeUrls = [toNodeUrl(url)];
      const typed = chain.trim() || '0';
      const which = /^\d{1,9}$/.test(typed) ? { chainIid: Number(typed) } : { chainRid: typed };
      const { chainRid: rid } = await createClient({
        ...chains.clients.options({ kind: 'custom', nodeUrls }),
        ...which,
      });
      const known = (await store.chains.list()).find((each) => each.rid === rid);
      if (known) throw new NetworkError(`That chain is in this wallet already, as “${known.name}”.`);

      const sameNode = (await chains.networks()).find(
        (each) => each.kind === 'custom' && each.nodeUrls[0] === nodeUrls[0],
      );
      const network = {
        id: randomUUID(),
        name: new URL(toNodeUrl(url)).host,
        kind: 'custom',
        enabled: true,
        nodeUrls,
      } as const;
      await turnOn(sameNode ?? network, [{ rid, name }]);
      return rid;
    },

    async 'networks.removeChain'({ chainRid }) {
      const all = await store.chains.list();
      const networkId = all.find(({ rid }) => rid === chainRid)?.networkId;
      if (networkId === undefined) return;
      const isLast = all.filter((chain) => chain.networkId === networkId).length === 1;
      if ((await chains.network(networkId)).kind !== 'custom') {
        throw new NetworkError('That chain comes with its network. Turn the network off instead.');
      }
      await (isLast ? store.networks.remove(networkId) : store.chains.remove(chainRid));
      if (isLast) chains.clients.cut(networkId);
      changed();
    },

    async 'networks.resetSandbox'() {
      await wipeSandbox(parts);
      await sync.refreshAll();
    },
  };
}

/** The chains that a network shows once it is on. A public one starts with the chain that holds CHR. */
async function firstChains(parts: Parts, network: NetworkRecord): Promise<{ rid: ChainRid; name: string }[]> {
  if (network.kind === 'sandbox') {
    const listed = await listSandboxChains(parts);
    const known = await parts.store.chains.list();
    for (const { rid, shop } of listed.filter(({ rid }) => !known.some((chain) => chain.rid === rid))) {
      if (shop) await parts.store.contacts.save({ chainRid: rid, accountId: shop, name: 'Practice shop' });
    }
    return listed;
  }
  const chainRid = DIRECTORIES[network.kind];
  if (!chainRid) return [];
  const directory = new ChainClient({ ...parts.chains.clients.options(network), chainRid });
  const rid = await directory.query('get_economy_chain_rid', {}, { shape: ChainRid.nullable() });
  return rid ? [{ rid, name: 'Economy chain' }] : [];
}
