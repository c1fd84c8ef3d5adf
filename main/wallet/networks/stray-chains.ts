import type { NetworkRecord } from '../../store/tables/networks.ts';
import type { NetworkDependencies } from './dependencies.ts';

/** The sandbox's chains in the wallet. A stray one came with a backup or a folder whose sandbox had other RIDs. */
export async function sandboxChains({ store, chains }: NetworkDependencies, network: NetworkRecord) {
  const running = (await chains.clients.sandbox(network)).chains.map(({ rid }) => rid);
  const own = (await store.chains.list()).filter(({ networkId }) => networkId === network.id);
  return {
    served: own.filter(({ rid }) => running.includes(rid)),
    stray: own.filter(({ rid }) => !running.includes(rid)),
  };
}

/** Their accounts are named on the chains that take their place. */
export async function dropStrayChains(deps: NetworkDependencies, network: NetworkRecord): Promise<void> {
  const { store, chains } = deps;
  const { served, stray } = await sandboxChains(deps, network);
  const missing = (await store.accounts.list()).flatMap((account) => {
    const home = stray.find(({ rid }) => rid === account.chainRid);
    const heir = home && (served.find(({ name }) => name === home.name) ?? served[0]);
    return heir && !account.watched ? [{ ...account, chainRid: heir.rid }] : [];
  });
  await chains.noteMissing(missing);
  for (const { rid } of stray) await store.chains.remove(rid);
}
