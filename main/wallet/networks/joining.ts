import { isPublic } from '../../../shared/contract/networks.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import { listInWords } from '../../../shared/plural.ts';
import { visible } from '../../../shared/text.ts';
import { isLoopback } from '../../postchain/nodes/url.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import type { NetworkRecord } from '../../store/tables/networks.ts';
import { ifOffered } from '../../tokens/optional.ts';
import { NetworkError } from '../chains/errors.ts';
import { listShops } from '../chains/sandbox.ts';
import { scan } from '../keys/scan.ts';
import type { NetworkDependencies } from './dependencies.ts';
import { offeredChains } from './offered.ts';
import { dropStrayChains } from './stray-chains.ts';

interface Wanted {
  rid: ChainRid;
  name: string;
  /** The network is turned on without it if it cannot be reached. */
  isOptional?: boolean;
}

/** Turns a network on with these chains, and finds the user's accounts. Nothing is stored until all have answered. */
export async function join(
  deps: NetworkDependencies,
  network: NetworkRecord,
  wanted: Wanted[],
): Promise<void> {
  const { store, chains, watcher, announce } = deps;
  await refuseClash(deps, network, wanted);
  const nodeUrls = await chains.clients.nodesOf(network);
  const added = await surveyNew(deps, network, wanted);
  await store.networks.save({ ...network, nodeUrls, enabled: true });
  for (const chain of added) await store.chains.save(chain);
  if (network.kind === 'sandbox') await dropStrayChains(deps, network);
  announce('networks', 'accounts', 'contacts', 'activity');
  await Promise.all([watcher.outboxPoller.wakeAll(), watcher.proposalPoller.wakeAll()]);
  const own = (await chains.on()).filter(({ networkId }) => networkId === network.id);
  const turnedOn = (network.enabled ? added : own).map(({ rid }) => rid);
  await scan(deps, turnedOn);
}

/** The records of those chains that the wallet does not have. */
export async function surveyNew(
  { store, chains }: NetworkDependencies,
  network: NetworkRecord,
  wanted: Wanted[],
) {
  const known = await store.chains.list();
  const connection = await chains.clients.to(network);
  const surveyed = wanted
    .filter(({ rid }) => !known.some((chain) => chain.rid === rid))
    .map(async ({ rid, name, isOptional }) => {
      const survey = chains.survey(connection.client(rid), connection.byMajority);
      const found = await (isOptional ? survey.catch(ignoreNodeError) : survey);
      return found ? [{ rid, name, networkId: network.id, ...found }] : [];
    });
  return (await Promise.all(surveyed)).flat();
}

/** A chain belongs to one network here, because its accounts are kept by its RID. */
async function refuseClash({ store, chains }: NetworkDependencies, network: NetworkRecord, wanted: Wanted[]) {
  const taken = (await store.chains.list()).filter(
    ({ rid, networkId }) => networkId !== network.id && wanted.some((chain) => chain.rid === rid),
  );
  if (!taken[0]) return;
  const home = await chains.network(taken[0].networkId);
  const names = taken
    .filter(({ networkId }) => networkId === home.id)
    .map(({ name }) => `“${visible(name)}”`);
  const [rids, them] = names.length > 1 ? ['RIDs', 'those chains'] : ['RID', 'that chain'];
  const first = home.enabled || home.kind === 'custom' ? '' : `turn “${home.name}” on and `;
  throw new NetworkError(
    `This wallet has the same ${rids} already, as ${listInWords(names)} in “${home.name}”.` +
      `${sandboxAdvice(network.nodeUrls, home.nodeUrls)} To use this network instead, ${first}remove ${them} under Settings → Networks.`,
  );
}

/** For two networks with the same RIDs. On this computer they are most likely two sandboxes. */
export function sandboxAdvice(...nodeUrls: string[][]): string {
  return nodeUrls.flat().every(isLoopback)
    ? ' To use two sandboxes, start one with “latchkey sandbox --name NAME”.'
    : '';
}

/** Refuses to add to a network only what it has. */
export async function refuseKnown({ store }: NetworkDependencies, { id }: NetworkRecord, rids: ChainRid[]) {
  const known = (await store.chains.list()).filter(
    ({ rid, networkId }) => networkId === id && rids.includes(rid),
  );
  if (known[0] && known.length === new Set(rids).size) {
    throw new NetworkError(`That chain is in this wallet already, as “${known[0].name}”.`);
  }
}

/** The chains that a network shows once it is on. Each has the system chains that hold tokens, and the sandbox its dapps too. */
export async function firstChains(deps: NetworkDependencies, network: NetworkRecord): Promise<Wanted[]> {
  const own = (await deps.store.chains.list()).filter(({ networkId }) => networkId === network.id);
  const connection = await deps.chains.clients.to(network);
  const economyChain = async () =>
    connection.directory && ifOffered(connection.directory.economyChain(), null);
  if (network.kind === 'sandbox') {
    const economy = await economyChain();
    const dapps = (await offeredChains(connection)).filter(
      ({ rid, system }) => (!system || rid === economy) && !own.some((chain) => chain.rid === rid),
    );
    for (const { rid, shop } of await listShops(deps)) {
      if (shop && dapps.some((chain) => chain.rid === rid)) {
        await deps.store.contacts.addAll([{ chainRid: rid, accountId: shop, name: 'Practice shop' }]);
      }
    }
    return dapps;
  }
  const [economy, tokens] = await Promise.all([
    own.length === 0 ? economyChain() : null,
    own.length === 0 || isPublic(network) ? connection.directory?.tokenChain().catch(ignoreNodeError) : null,
  ]);
  return [
    ...(economy ? [{ rid: economy, name: 'Economy chain' }] : []),
    ...(tokens ? [{ rid: tokens, name: 'Token chain', isOptional: true }] : []),
  ];
}
