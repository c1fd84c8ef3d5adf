import { isPublic } from '../../../shared/contract/networks.ts';
import { type ChainRid, shortId } from '../../../shared/ids.ts';
import { chainText } from '../../../shared/text.ts';
import { createClient } from '../../postchain/client.ts';
import { openDirectory } from '../../postchain/directory.ts';
import type { NetworkRecord } from '../../store/tables/networks.ts';
import { PLAIN, PRESETS } from '../chains/presets.ts';
import { surveyNew } from '../networks/joining.ts';
import { offeredChains } from '../networks/offered.ts';
import { type CommandDependencies, CommandError } from './caller.ts';
import { findChain } from './names.ts';

/** Where a command line says that its chain is. */
export interface ChainAddress {
  /** A preset's id, or nodes. Those of a `directory` are system nodes. */
  network: string | { nodeUrls: string[]; directory: boolean; directoryRid?: ChainRid | undefined };
  /** A RID, or the chain's number on those nodes. */
  chain: ChainRid | number;
  /** A RID, a number or a name. */
  toChain?: string | undefined;
}

/**
 * For a wallet that a command line owns: turns that network on and every other off, so that no node is asked which the
 * line does not name. A chain keeps all that is stored of it, by whichever nodes it is reached.
 */
export async function connect(
  deps: CommandDependencies,
  { network: named, chain, toChain }: ChainAddress,
): Promise<{ chainRid: ChainRid; toChain: ChainRid | undefined }> {
  const { store, chains } = deps;
  const network = { ...(await networkOf(deps, named)), enabled: true };
  const connection = await chains.clients.to(network);
  const ridOf = async (chainIid: number) =>
    (await createClient({ ...connection.options, chainIid })).chainRid;
  const [chainRid, known] = await Promise.all([
    typeof chain === 'number' ? ridOf(chain) : chain,
    store.chains.list(),
  ]);

  const isAtHome = known.some(({ rid, networkId }) => rid === chainRid && networkId === network.id);
  const listed = connection.directory && (!isAtHome || toChain) ? await offeredChains(connection) : [];
  const target =
    toChain && (/^\d{1,9}$/.test(toChain) ? await ridOf(Number(toChain)) : findChain(listed, toChain).rid);
  const wanted = [...new Set([chainRid, target || chainRid])];
  const nameOf = (rid: ChainRid) =>
    listed.find((each) => each.rid === rid)?.name ??
    `Chain ${typeof chain === 'number' && rid === chainRid ? chain : shortId(rid)}`;
  const withNames = wanted.map((rid) => ({ rid, name: chainText(nameOf(rid)) }));
  const added = await surveyNew(deps, network, withNames);
  await store.networks.useOnly(network, [...wanted, ...listed.map(({ rid }) => rid)]);
  for (const each of added) await store.chains.save(each);
  return { chainRid, toChain: target || undefined };
}

async function networkOf(
  { chains }: CommandDependencies,
  named: ChainAddress['network'],
): Promise<NetworkRecord> {
  const presets = PRESETS.filter(isPublic);
  if (typeof named === 'string') {
    const preset = presets.find(({ id }) => id === named);
    if (preset) return preset;
    throw new CommandError(`Latchkey knows no network "${named}".`);
  }
  const { nodeUrls, directory } = named;
  const name = nodeUrls.map((url) => new URL(url).host).join(', ');
  const pool: NetworkRecord = { ...PLAIN, id: nodeUrls.join(), name, kind: 'custom', nodeUrls };
  if (!directory) return pool;
  const directoryRid =
    named.directoryRid ?? (await openDirectory(chains.clients.connect(pool).options)).chain.chainRid;
  // A public network is held to its own rules, whichever of its nodes lead to it.
  const preset = presets.find((each) => each.directoryRid === directoryRid);
  return preset ? { ...preset, nodeUrls } : { ...pool, id: `${directoryRid} ${pool.id}`, directoryRid };
}
