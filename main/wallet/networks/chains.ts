import { isDeepStrictEqual } from 'node:util';
import type { ChainView } from '../../../shared/contract/networks.ts';
import { type Failure, LatchkeyError, toFailure } from '../../../shared/errors.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import type { Chain, Connections } from '../../signing/chain.ts';
import type { Store } from '../../store/store.ts';
import type { ChainRecord } from '../../store/tables/chains.ts';
import type { NetworkRecord } from '../../store/tables/networks.ts';
import { describeLibrary } from '../../tokens/library.ts';
import type { Host } from '../host.ts';
import { Clients } from './clients.ts';
import { DIRECTORIES, PRESETS } from './presets.ts';
import { survey } from './survey.ts';

type Announce = (...topics: ('networks' | 'accounts' | 'activity')[]) => void;

export class ChainNotOnError extends LatchkeyError {
  override name = 'ChainNotOnError';

  constructor() {
    super('That chain is not among those that are turned on. Turn on its network under Networks.');
  }
}

export class ForeignHistoryError extends LatchkeyError {
  override name = 'ForeignHistoryError';

  constructor() {
    super('A node shows another first block than this chain has, so it is not believed. Try again later.');
  }
}

/** The networks and chains that the wallet knows, and how each is doing. */
export class Chains implements Connections {
  readonly clients: Clients;
  readonly #store: Store;
  readonly #announce: Announce;
  readonly #trouble = new Map<ChainRid, Failure>();

  constructor(host: Host, store: Store, announce: Announce) {
    this.clients = new Clients(host, store);
    this.#store = store;
    this.#announce = announce;
  }

  /** The presets come first, and are stored once the user has turned them on. */
  async networks(): Promise<NetworkRecord[]> {
    const all = [...PRESETS, ...(await this.#store.networks.list())];
    return [...new Map(all.map((network) => [network.id, network])).values()];
  }

  async network(id: string): Promise<NetworkRecord> {
    const network = (await this.networks()).find((each) => each.id === id);
    if (network) return network;
    throw new ChainNotOnError();
  }

  /** The chains of the networks that are on. */
  async on(): Promise<(ChainRecord & { network: NetworkRecord })[]> {
    const [networks, chains] = await Promise.all([this.networks(), this.#store.chains.list()]);
    return networks
      .filter(({ enabled }) => enabled)
      .flatMap((network) =>
        chains.filter(({ networkId }) => networkId === network.id).map((chain) => ({ ...chain, network })),
      );
  }

  async isOn(rid: ChainRid): Promise<boolean> {
    return (await this.on()).some((chain) => chain.rid === rid);
  }

  async views(): Promise<ChainView[]> {
    return (await this.on()).map((chain) => this.viewOf(chain, chain.network));
  }

  async view(rid: ChainRid): Promise<ChainView> {
    const chain = await this.#find(rid);
    return this.viewOf(chain, chain.network);
  }

  viewOf({ rid, name, facts }: ChainRecord, { id, kind, name: networkName }: NetworkRecord): ChainView {
    return {
      rid,
      name,
      network: { id, name: networkName, kind },
      library: facts.library && describeLibrary(facts.library),
      hashVersion: facts.hashVersion,
      openRegistration: facts.openRegistration,
      trouble: this.#trouble.get(rid) ?? null,
    };
  }

  async open(rid: ChainRid): Promise<Chain> {
    const { network, ...chain } = await this.#find(rid);
    return { ...chain, client: await this.clients.of(network, rid) };
  }

  async reread(rid: ChainRid): Promise<Chain> {
    const { network, ...known } = await this.#find(rid);
    const client = await this.clients.of(network, rid);
    const chain = { ...known, ...(await survey(client)) };
    // A development chain can be wiped. A public one cannot.
    if (chain.genesis !== known.genesis && DIRECTORIES[network.kind]) throw new ForeignHistoryError();
    if (!isDeepStrictEqual(chain, known)) {
      await this.#store.chains.save(chain);
      this.#announce('networks', 'accounts', 'activity');
    }
    return { ...chain, client };
  }

  noteTrouble(rid: ChainRid, error: unknown): void {
    const trouble = error === null ? undefined : toFailure(error);
    if (isDeepStrictEqual(trouble, this.#trouble.get(rid))) return;
    if (trouble) this.#trouble.set(rid, trouble);
    else this.#trouble.delete(rid);
    this.#announce('networks', 'accounts');
  }

  async #find(rid: ChainRid) {
    const chain = (await this.on()).find((each) => each.rid === rid);
    if (chain) return chain;
    throw new ChainNotOnError();
  }
}
