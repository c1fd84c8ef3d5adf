import type { ChainRid } from '../../../shared/ids.ts';
import type { NetworkRecord } from '../../store/tables/networks.ts';
import { ifOffered } from '../../tokens/optional.ts';
import { NetworkError } from '../chains/errors.ts';
import { listShops } from '../chains/sandbox.ts';
import { scan } from '../keys/scan.ts';
import type { NetworkDependencies } from './dependencies.ts';
import { offeredChains } from './offered.ts';

interface Wanted {
  rid: ChainRid;
  name: string;
}

/** Turns a network on with these chains, and finds the user's accounts. Nothing is stored until all have answered. */
export async function join(
  deps: NetworkDependencies,
  network: NetworkRecord,
  wanted: Wanted[],
): Promise<void> {
  const { store, chains, watcher, announce } = deps;
  const known = await store.chains.list();
  const nodeUrls = await chains.clients.nodesOf(network);
  const connection = await chains.clients.to(network);
  const added = await Promise.all(
    wanted
      .filter(({ rid }) => !known.some((chain) => chain.rid === rid))
      .map(async ({ rid, name }) => ({
        rid,
        name,
        networkId: network.id,
        ...(await chains.survey(connection.client(rid), connection.byMajority)),
      })),
  );
  await store.networks.save({ ...network, nodeUrls, enabled: true });
  for (const chain of added) await store.chains.save(chain);
  announce('networks', 'accounts', 'contacts', 'activity');
  await Promise.all([watcher.outboxPoller.wakeAll(), watcher.proposalPoller.wakeAll()]);
  const own = (await chains.on()).filter(({ networkId }) => networkId === network.id);
  const turnedOn = (network.enabled ? added : own).map(({ rid }) => rid);
  await scan(deps, turnedOn);
}

/** A chain belongs to one network here, because its accounts are kept by its RID. */
export async function refuseKnown({ store }: NetworkDependencies, rids: ChainRid[]): Promise<void> {
  const known = (await store.chains.list()).filter(({ rid }) => rids.includes(rid));
  if (known[0] && known.length === new Set(rids).size) {
    throw new NetworkError(`That chain is in this wallet already, as “${known[0].name}”.`);
  }
}

/** The chains that a network shows once it is on. Each has the chain that holds CHR, and the sandbox its dapps too. */
export async function firstChains(deps: NetworkDependencies, network: NetworkRecord): Promise<Wanted[]> {
  const known = await deps.store.chains.list();
  const connection = await deps.chains.clients.to(network);
  const economyChain = async () =>
    connection.directory && ifOffered(connection.directory.economyChain(), null);
  if (network.kind === 'sandbox') {
    const economy = await economyChain();
    const dapps = (await offeredChains(connection)).filter(
      ({ rid, system }) => (!system || rid === economy) && !known.some((chain) => chain.rid === rid),
    );
    for (const { rid, shop } of await listShops(deps)) {
      if (shop && dapps.some((chain) => chain.rid === rid)) {
        await deps.store.contacts.addAll([{ chainRid: rid, accountId: shop, name: 'Practice shop' }]);
      }
    }
    return dapps;
  }
  if (known.some(({ networkId }) => networkId === network.id)) return [];
  const rid = await economyChain();
  return rid ? [{ rid, name: 'Economy chain' }] : [];
}
