import { isDeepStrictEqual } from 'node:util';
import type { ChainRid } from '../../../shared/ids.ts';
import { ChainClient } from '../../postchain/client.ts';
import { Directory } from '../../postchain/directory.ts';
import type { NetworkOptions } from '../../postchain/options.ts';
import type { Store } from '../../store/store.ts';
import type { NetworkRecord } from '../../store/tables/networks.ts';
import type { Host } from '../host.ts';

type Route = Pick<NetworkRecord, 'nodeUrls' | 'directoryRid' | 'failover'>;

/** The way to one network, under one set of settings. */
export interface Line {
  options: NetworkOptions;
  /** Null for a plain pool of nodes. */
  directory: Directory | null;
  /** The directory chain on the nodes that the network's settings name. */
  systemNodes: ChainClient | null;
  /** One client a chain, kept so that it remembers its nodes and their health. */
  client(chainRid: ChainRid): ChainClient;
  /** One of these aborts when the network is turned off, or the wallet closes. */
  cuts: AbortSignal[];
}

/** A line to each network. */
export class Clients {
  readonly #host: Host;
  readonly #store: Store;
  readonly #lines = new Map<string, { route: Route; line: Line; cut: AbortController }>();
  readonly #closed = new AbortController();

  constructor(host: Host, store: Store) {
    this.#host = host;
    this.#store = store;
  }

  /** New settings make a new line, and leave the requests that are under way to end. */
  async to(network: NetworkRecord): Promise<Line> {
    const { id, directoryRid, failover } = network;
    const route = { nodeUrls: await this.nodesOf(network), directoryRid, failover };
    const kept = this.#lines.get(id);
    if (kept && isDeepStrictEqual(kept.route, route)) return kept.line;
    const cut = kept?.cut ?? new AbortController();
    const line = this.draw(route, cut.signal);
    this.#lines.set(id, { route, line, cut });
    return line;
  }

  /** A line that is not kept: to try a network out, or for work that is stopped by itself. */
  draw({ nodeUrls, directoryRid, failover }: Route, ...stops: AbortSignal[]): Line {
    const { fetch, clock } = this.#host;
    // Node forgets a combined signal's sources once a signal that it was combined from is collected.
    const cuts = [this.#closed.signal, ...stops];
    const ends = (own?: AbortSignal | null) => AbortSignal.any([cuts, own ?? []].flat());
    const options: NetworkOptions = {
      ...failover,
      ...(directoryRid ? { directoryNodeUrls: nodeUrls, directoryRid } : { nodeUrls }),
      fetch: (url, init) => fetch(url, { ...init, signal: ends(init.signal) }),
      clock: { now: () => clock.now(), sleep: (time, signal) => clock.sleep(time, ends(signal)) },
    };
    const clients = new Map<ChainRid, ChainClient>();
    const direct = (chainRid: ChainRid) => {
      const client = clients.get(chainRid) ?? new ChainClient({ ...options, nodeUrls, chainRid });
      clients.set(chainRid, client);
      return client;
    };
    const directory =
      directoryRid && new Directory(new ChainClient({ ...options, chainRid: directoryRid }), options);
    return {
      options,
      cuts,
      directory,
      systemNodes: directoryRid && direct(directoryRid),
      client: (chainRid) => directory?.client(chainRid) ?? direct(chainRid),
    };
  }

  /** The sandbox starts when it is first needed, at its last address if it can: a developer's tools know that one. */
  async nodesOf(network: NetworkRecord): Promise<string[]> {
    if (network.kind !== 'sandbox') return network.nodeUrls;
    this.#closed.signal.throwIfAborted();
    const [last] = network.nodeUrls;
    const url = await this.#host.sandbox.url(last ? Number(new URL(last).port) : 0);
    if (url !== last) await this.#store.networks.move(network.id, [url]);
    return [url];
  }

  /** Ends the requests to a network that is turned off. */
  cut(networkId: string): void {
    this.#lines.get(networkId)?.cut.abort();
    this.#lines.delete(networkId);
  }

  close(): void {
    this.#closed.abort();
  }
}
