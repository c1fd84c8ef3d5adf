import { isDeepStrictEqual } from 'node:util';
import { checksByMajority } from '../../../shared/contract/networks.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import { memoize } from '../../async/memoize.ts';
import { ChainClient } from '../../postchain/client.ts';
import { Directory } from '../../postchain/directory.ts';
import type { NetworkOptions } from '../../postchain/options.ts';
import type { Store } from '../../store/store.ts';
import type { NetworkRecord } from '../../store/tables/networks.ts';
import type { Host, RunningSandbox } from '../host.ts';

type NodeSettings = Pick<NetworkRecord, 'kind' | 'nodeUrls' | 'directoryRid' | 'failover'>;

/** The way to one network, under one set of settings. */
export interface NetworkConnection {
  options: NetworkOptions;
  /** Whether what money depends on is put to a vote of the nodes. The directory's answers then all are. */
  byMajority: boolean;
  /** Null for a plain pool of nodes. */
  directory: Directory | null;
  /** The directory chain on the nodes that the network's settings name. */
  systemNodes: ChainClient | null;
  /** One client a chain, kept so that it remembers its nodes and their health. */
  client(chainRid: ChainRid): ChainClient;
  /** One of these aborts when the network is turned off, or the wallet closes. */
  signals: AbortSignal[];
}

/** A connection to each network. */
export class Clients {
  readonly #host: Host;
  readonly #store: Store;
  readonly #connections = new Map<
    string,
    { settings: NodeSettings; connection: NetworkConnection; stop: AbortController }
  >();
  readonly #closed = new AbortController();

  constructor(host: Host, store: Store) {
    this.#host = host;
    this.#store = store;
  }

  /** New settings make a new connection, and leave the requests that are under way to end. */
  async to(network: NetworkRecord): Promise<NetworkConnection> {
    const { id } = network;
    const settings = await this.settingsOf(network);
    const kept = this.#connections.get(id);
    if (kept && isDeepStrictEqual(kept.settings, settings)) return kept.connection;
    const stop = kept?.stop ?? new AbortController();
    const connection = this.connect(settings, stop.signal);
    this.#connections.set(id, { settings, connection, stop });
    return connection;
  }

  /** A connection that is not kept: to try a network out, or for work that is stopped by itself. */
  connect(settings: NodeSettings, ...stops: AbortSignal[]): NetworkConnection {
    const { nodeUrls, directoryRid, failover } = settings;
    const byMajority = checksByMajority(settings);
    const { fetch, clock } = this.#host;
    // Node forgets a combined signal's sources once a signal that it was combined from is collected.
    const signals = [this.#closed.signal, ...stops];
    const ends = (own?: AbortSignal | null) => AbortSignal.any([signals, own ?? []].flat());
    const options: NetworkOptions = {
      ...failover,
      nodesByMajority: byMajority,
      ...(directoryRid ? { directoryNodeUrls: nodeUrls, directoryRid } : { nodeUrls }),
      fetch,
      lifetime: ends(),
      clock: { now: () => clock.now(), sleep: (time, signal) => clock.sleep(time, ends(signal)) },
    };
    const direct = memoize((chainRid: ChainRid) => new ChainClient({ ...options, nodeUrls, chainRid }));
    const directory =
      directoryRid && new Directory(new ChainClient({ ...options, chainRid: directoryRid }), options);
    return {
      options,
      signals,
      byMajority,
      directory: byMajority ? (directory?.byMajority() ?? null) : directory,
      systemNodes: directoryRid && direct(directoryRid),
      client: (chainRid) => directory?.client(chainRid) ?? direct(chainRid),
    };
  }

  /** The sandbox tells its own address and directory. */
  async settingsOf(network: NetworkRecord): Promise<NodeSettings> {
    const { kind, nodeUrls, directoryRid, failover } = network;
    if (kind !== 'sandbox') return { kind, nodeUrls, directoryRid, failover };
    const { url, chains } = await this.sandbox(network);
    return {
      kind,
      nodeUrls: [url],
      directoryRid: chains.find(({ iid }) => iid === 0)?.rid ?? null,
      failover,
    };
  }

  async nodesOf(network: NetworkRecord): Promise<string[]> {
    return (await this.settingsOf(network)).nodeUrls;
  }

  /** It starts when it is first needed, at its last address if it can: a developer's tools know that one. */
  async sandbox({ id, nodeUrls: [last] }: NetworkRecord): Promise<RunningSandbox> {
    this.#closed.signal.throwIfAborted();
    const running = await this.#host.sandbox.start(last ? Number(new URL(last).port) : 0);
    if (running.url !== last) await this.#store.networks.move(id, [running.url]);
    return running;
  }

  /** Ends the requests to a network that is turned off. */
  disconnect(networkId: string): void {
    this.#connections.get(networkId)?.stop.abort();
    this.#connections.delete(networkId);
  }

  close(): void {
    this.#closed.abort();
  }
}
