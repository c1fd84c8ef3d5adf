import type { ChainRid } from '../../../shared/ids.ts';
import { ChainClient } from '../../postchain/client.ts';
import type { NetworkOptions } from '../../postchain/options.ts';
import type { Store } from '../../store/store.ts';
import type { NetworkRecord } from '../../store/tables/networks.ts';
import type { Host } from '../host.ts';
import { DIRECTORIES } from './presets.ts';

/** The clients of one network, and the switch that ends their requests. */
interface Line {
  nodes: string;
  cut: AbortController;
  clients: Map<ChainRid, ChainClient>;
}

/** One client a chain, kept so that it remembers its nodes and their health. */
export class Clients {
  readonly #host: Host;
  readonly #store: Store;
  readonly #lines = new Map<string, Line>();
  readonly #closed = new AbortController();

  constructor(host: Host, store: Store) {
    this.#host = host;
    this.#store = store;
  }

  async of(network: NetworkRecord, chainRid: ChainRid): Promise<ChainClient> {
    const nodeUrls = await this.nodesOf(network);
    const { clients, cut } = this.#lineTo(network.id, nodeUrls);
    const client =
      clients.get(chainRid) ??
      new ChainClient({ ...this.options({ ...network, nodeUrls }, cut.signal), chainRid });
    clients.set(chainRid, client);
    return client;
  }

  /** The wallet reads its own writes, so it keeps to one node for as long as that answers. */
  options({ kind, nodeUrls }: Pick<NetworkRecord, 'kind' | 'nodeUrls'>, cut?: AbortSignal): NetworkOptions {
    const { fetch, clock } = this.#host;
    const directoryRid = DIRECTORIES[kind];
    const ends = (own?: AbortSignal | null) =>
      AbortSignal.any([this.#closed.signal, cut ?? [], own ?? []].flat());
    return {
      ...(directoryRid ? { directoryNodeUrls: nodeUrls, directoryRid } : { nodeUrls }),
      stickyNode: true,
      fetch: (url, init) => fetch(url, { ...init, signal: ends(init.signal) }),
      clock: { now: () => clock.now(), sleep: (time, signal) => clock.sleep(time, ends(signal)) },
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

  #lineTo(networkId: string, nodeUrls: string[]): Line {
    const nodes = nodeUrls.join(' ');
    if (this.#lines.get(networkId)?.nodes !== nodes) this.cut(networkId);
    const line = this.#lines.get(networkId) ?? { nodes, cut: new AbortController(), clients: new Map() };
    this.#lines.set(networkId, line);
    return line;
  }
}
