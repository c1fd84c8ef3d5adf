import * as z from 'zod/mini';
import { fromHex } from '../../shared/bytes.ts';
import { ChainRid } from '../../shared/ids.ts';
import { ChainClient, createClient } from './client.ts';
import { type Cancellable, type NetworkOptions, type RidInput, toRid } from './options.ts';
import { bytes, flag, shortText, wire } from './shapes.ts';

export interface ListedChain {
  rid: ChainRid;
  /** Chosen by the chain's owner, so untrusted, and not unique. */
  name: string;
  system: boolean;
  /** RUNNING, PAUSED, REMOVED, IMPORTING, ARCHIVED or UNARCHIVING, and whatever later versions add. */
  state: string;
}

export interface Cluster {
  name: string;
  anchoringChain: ChainRid;
  peers: { publicKey: Uint8Array; url: string }[];
}

const listedChain = z.object({ rid: wire(ChainRid), name: shortText, system: flag, state: shortText });

const cluster = z.pipe(
  z.object({
    name: shortText,
    anchoring_chain: wire(ChainRid),
    peers: z.array(z.object({ pubkey: bytes, api_url: shortText })),
  }),
  z.transform(
    ({ name, anchoring_chain, peers }): Cluster => ({
      name,
      anchoringChain: anchoring_chain,
      peers: peers.map(({ pubkey, api_url }) => ({ publicKey: pubkey, url: api_url })),
    }),
  ),
);

const optionalChain = z.nullable(wire(ChainRid));
const onWire = (chain: RidInput) => fromHex(toRid(ChainRid, chain));

/** What a network's directory chain says of the network's other chains. */
export class Directory {
  /** The directory chain itself. */
  readonly chain: ChainClient;
  readonly #options: NetworkOptions;
  readonly #clients: Map<ChainRid, ChainClient>;

  constructor(
    chain: ChainClient,
    { nodeUrls, directoryNodeUrls, ...settings }: NetworkOptions,
    clients = new Map<ChainRid, ChainClient>(),
  ) {
    this.chain = chain;
    this.#clients = clients;
    this.#options = {
      ...settings,
      directoryNodeUrls: nodeUrls ?? directoryNodeUrls,
      directoryRid: chain.chainRid,
    };
  }

  /** The same directory, with the same clients, whose own answers need the agreement of its nodes. */
  byMajority(): Directory {
    return new Directory(this.chain.byMajority(), this.#options, this.#clients);
  }

  /** The one client of that chain, which finds its nodes here and has the directory's settings. */
  client(chain: RidInput): ChainClient {
    const chainRid = toRid(ChainRid, chain);
    const client = this.#clients.get(chainRid) ?? new ChainClient({ ...this.#options, chainRid });
    this.#clients.set(chainRid, client);
    return client;
  }

  async chains({
    includeInactive = false,
    signal,
  }: Cancellable & { includeInactive?: boolean } = {}): Promise<ListedChain[]> {
    const args = { include_inactive: includeInactive };
    return this.chain.query('get_blockchains', args, { shape: z.array(listedChain), signal });
  }

  async nodeUrls(chain: RidInput, options?: Cancellable): Promise<string[]> {
    return this.client(chain).nodes(options);
  }

  /** The keys that sign the chain's block at that height. */
  async signers(chain: RidInput, height: number, { signal }: Cancellable = {}): Promise<Uint8Array[]> {
    return this.chain.query(
      'cm_get_peer_info',
      { brid: onWire(chain), height },
      { shape: z.array(bytes), signal },
    );
  }

  /** The name of the cluster that runs the chain. */
  async clusterOf(chain: RidInput, { signal }: Cancellable = {}): Promise<string> {
    return this.chain.query(
      'cm_get_blockchain_cluster',
      { brid: onWire(chain) },
      { shape: shortText, signal },
    );
  }

  async cluster(name: string, { signal }: Cancellable = {}): Promise<Cluster> {
    return this.chain.query('cm_get_cluster_info', { name }, { shape: cluster, signal });
  }

  async economyChain({ signal }: Cancellable = {}): Promise<ChainRid | null> {
    return this.chain.query('get_economy_chain_rid', {}, { shape: optionalChain, signal });
  }

  /** The system chain on which tokens other than CHR are issued. An older directory lacks the query. */
  async tokenChain({ signal }: Cancellable = {}): Promise<ChainRid | null> {
    return this.chain.query('get_token_chain_rid', {}, { shape: optionalChain, signal });
  }

  /** The client of the chain on which the chain's cluster records its blocks. */
  async anchoringClient(chain: RidInput, options?: Cancellable): Promise<ChainClient> {
    const { anchoringChain } = await this.cluster(await this.clusterOf(chain, options), options);
    return this.client(anchoringChain);
  }

  /** The client of the chain that records the blocks of all anchoring chains, if the network has one. */
  async systemAnchoringClient({ signal }: Cancellable = {}): Promise<ChainClient | null> {
    const rid = await this.chain.query('cm_get_system_anchoring_chain', {}, { shape: optionalChain, signal });
    return rid && this.client(rid);
  }
}

/** Given `nodeUrls`, it keeps to those system nodes. Given `directoryNodeUrls`, it asks them for the full list. */
export async function openDirectory(options: NetworkOptions & Cancellable): Promise<Directory> {
  return new Directory(await createClient({ ...options, chainRid: undefined, chainIid: 0 }), options);
}
