import { equalBytes, fromHex } from '../../../shared/bytes.ts';
import type { ChainDefinition } from '../chain/definition.ts';
import { NODE_PUBLIC_KEY } from '../chain/ledger.ts';
import { bytesToText, ensure, fail } from '../dapp/errors.ts';
import { type Context, Module } from '../dapp/module.ts';
import { boolean, bytes, integer, list, nullable, text } from '../dapp/types.ts';

/** The only cluster. Its name is that of a real network's first. */
const CLUSTER = 'system';
const CONTAINER = 'sandbox';

/** The directory chain's queries. It stores nothing: what runs is what the node was started with. */
export const directory = new Module('directory');

const State = directory.enum('blockchain_state', ['RUNNING', 'PAUSED', 'REMOVED']);
const listed = { rid: bytes, name: text, system: boolean, state: State };
const Listed = directory.struct('blockchain', listed);
const Info = directory.struct('blockchain_info', { ...listed, container: text, cluster: text });
const Peer = directory.struct('cm_peer_info', { pubkey: bytes, api_url: text });
const Cluster = directory.struct('cm_cluster_info', {
  name: text,
  anchoring_chain: bytes,
  peers: list(Peer),
});

const ridOf = ({ rid }: ChainDefinition) => fromHex(rid);
const entryOf = (chain: ChainDefinition) =>
  ({ rid: ridOf(chain), name: chain.name, system: chain.role !== undefined, state: 'RUNNING' }) as const;
const infoOf = (chain: ChainDefinition) => ({ ...entryOf(chain), container: CONTAINER, cluster: CLUSTER });

function find({ network }: Context, rid: Uint8Array): ChainDefinition | undefined {
  return network.definitions.find((chain) => equalBytes(ridOf(chain), rid));
}

function withRole({ network }: Context, role: ChainDefinition['role']): Uint8Array {
  return ridOf(network.definitions.find((chain) => chain.role === role) ?? fail(`No ${role} chain`));
}

function ensureChain(context: Context, rid: Uint8Array): void {
  ensure(find(context, rid), `Unknown blockchain ${bytesToText(rid)}`);
}

const ensureCluster = (name: string) => ensure(name === CLUSTER, `Cluster ${name} not found`);

directory.query('get_blockchains', { include_inactive: boolean }, list(Listed), ({ network }) =>
  network.definitions.map(entryOf),
);

directory.query('get_blockchain_info_list', { include_inactive: boolean }, list(Info), ({ network }) =>
  network.definitions.map(infoOf),
);

directory.query('get_blockchain_info', { rid: bytes }, nullable(Info), (context, { rid }) => {
  const chain = find(context, rid);
  return chain ? infoOf(chain) : null;
});

directory.query('get_economy_chain_rid', {}, nullable(bytes), ({ network }) => {
  const economy = network.definitions.find(({ role }) => role === 'economy');
  return economy ? ridOf(economy) : null;
});

directory.query('cm_get_blockchain_api_urls', { blockchain_rid: bytes }, list(text), (context, args) =>
  find(context, args.blockchain_rid) ? context.network.urls : [],
);

directory.query('cm_get_blockchain_cluster', { brid: bytes }, text, (context, { brid }) => {
  ensureChain(context, brid);
  return CLUSTER;
});

directory.query('cm_get_peer_info', { brid: bytes, height: integer }, list(bytes), (context, { brid }) => {
  ensureChain(context, brid);
  return [NODE_PUBLIC_KEY];
});

directory.query('cm_get_cluster_names', {}, list(text), () => [CLUSTER]);

directory.query('cm_get_cluster_info', { name: text }, Cluster, (context, { name }) => {
  ensureCluster(name);
  const peers = context.network.urls.map((api_url) => ({ pubkey: NODE_PUBLIC_KEY, api_url }));
  return { name, anchoring_chain: withRole(context, 'cluster anchoring'), peers };
});

directory.query('cm_get_cluster_blockchains', { name: text }, list(bytes), ({ network }, { name }) => {
  ensureCluster(name);
  return network.definitions.map(ridOf);
});

directory.query('cm_get_system_chains', {}, list(bytes), ({ network }) =>
  network.definitions.filter(({ role }) => role).map(ridOf),
);

directory.query('cm_get_system_anchoring_chain', {}, nullable(bytes), (context) =>
  withRole(context, 'system anchoring'),
);
