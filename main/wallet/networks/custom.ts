import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { ChainRid } from '../../../shared/ids.ts';
import { visible } from '../../../shared/text.ts';
import { createClient } from '../../postchain/client.ts';
import { openDirectory } from '../../postchain/directory.ts';
import { QueryNotFoundError } from '../../postchain/errors.ts';
import { toNodeUrl } from '../../postchain/nodes/url.ts';
import type { NetworkRecord } from '../../store/tables/networks.ts';
import type { Calls } from '../calls.ts';
import { NetworkError } from '../chains/errors.ts';
import { PLAIN } from '../chains/presets.ts';
import type { NetworkDependencies } from './dependencies.ts';
import { firstChains, join, refuseKnown, sandboxAdvice } from './joining.ts';
import { offeredChains } from './offered.ts';

const MAX_NODES = 50;
/** Any word would do as a host's name, so an address must have a scheme, a port or a domain. */
const ADDRESS = /:\/\/|:\d|[\p{L}\d]\.\p{L}|^(?:localhost\b|\[|\d+(?:\.\d+){3})/iu;

/** Addresses as people paste them: on lines, between commas, or as a list in JSON or YAML. */
export function toNodeUrls(typed: string): [string, ...string[]] {
  const words = typed.replace(/^\s*\[(?=[\s"']|http)(.*)\]\s*$/s, '$1').split(/[\s,;"']+/);
  const addresses = words.filter((word) => word !== '' && word !== '-');
  const stray = addresses.find((word) => !ADDRESS.test(word));
  if (stray) {
    const line = typed.split('\n').find((line) => line.includes(stray) && !ADDRESS.test(line));
    throw new NetworkError(
      `"${visible((line ?? stray).trim().slice(0, 60))}" is not a node's address. Write it like https://node.example:7740, one a line.`,
    );
  }
  const [first, ...others] = new Set(addresses.map(toNodeUrl));
  if (first === undefined) throw new NetworkError('Enter the address of at least one node.');
  if (others.length >= MAX_NODES) throw new NetworkError(`A network may have at most ${MAX_NODES} nodes.`);
  return [first, ...others];
}

/** The networks that the user describes. */
export function customCalls(deps: NetworkDependencies) {
  const { chains } = deps;
  const described = (name: string, nodeUrls: string[]): NetworkRecord => ({
    ...PLAIN,
    id: randomUUID(),
    name,
    kind: 'custom',
    nodeUrls,
  });
  /** The same nodes are one network, however often they are added. Gives its id. */
  async function joinPool(pool: NetworkRecord, wanted: { rid: ChainRid; name: string }[]): Promise<string> {
    const isSame = ({ kind, directoryRid, nodeUrls }: NetworkRecord) =>
      kind === 'custom' && !directoryRid && isDeepStrictEqual(nodeUrls, pool.nodeUrls);
    const network = (await chains.networks()).find(isSame) ?? pool;
    const rids = wanted.map(({ rid }) => rid);
    await refuseKnown(deps, network, rids);
    await join(deps, network, wanted);
    return network.id;
  }

  return {
    async 'networks.addChain'({ url, chain, name }) {
      const nodeUrls = toNodeUrls(url);
      const pool = described(new URL(nodeUrls[0]).host, nodeUrls);
      const typed = chain.trim() || '0';
      const which = /^\d{1,9}$/.test(typed) ? { chainIid: Number(typed) } : { chainRid: typed };
      const { chainRid: rid } = await createClient({ ...chains.clients.connect(pool).options, ...which });
      await joinPool(pool, [{ rid, name }]);
      return rid;
    },

    async 'networks.addPool'({ name, nodes }) {
      const pool = described(name, toNodeUrls(nodes));
      const offered = await offeredChains(chains.clients.connect(pool));
      if (offered.length === 0) {
        throw new NetworkError(
          'No chain has a low number on those nodes. If they are starting, try again in a moment. If not, add the chain by its id (RID).',
        );
      }
      return joinPool(pool, offered);
    },

    async 'networks.addDirectory'({ name, nodes }) {
      const unpinned = described(name, toNodeUrls(nodes));
      const directory = await openDirectory(chains.clients.connect(unpinned).options);
      await directory.chains().catch((error) => {
        if (!(error instanceof QueryNotFoundError)) throw error;
        throw new NetworkError(
          'Chain 0 on those nodes is no directory. Add them as a pool of nodes instead.',
        );
      });
      const network = { ...unpinned, directoryRid: directory.chain.chainRid };
      const twin = (await chains.networks()).find(
        (each) => each.directoryRid === network.directoryRid && each.kind !== 'sandbox',
      );
      if (twin) {
        throw new NetworkError(
          `Those nodes belong to “${twin.name}”. Enter them in that network's settings.${sandboxAdvice(network.nodeUrls, twin.nodeUrls)}`,
        );
      }
      await join(deps, network, await firstChains(deps, network));
      return network.id;
    },
  } satisfies Partial<Calls<'networks'>>;
}
