import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { type ChainView, isPublic } from '../../../shared/contract/networks.ts';
import { LatchkeyError, toFailure } from '../../../shared/errors.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import { visible } from '../../../shared/text.ts';
import type { Clock } from '../../async/clock.ts';
import { KeyedMutex } from '../../async/mutex.ts';
import { type Chain, type ChainProvider, lifeOf } from '../../chain.ts';
import type { ChainClient } from '../../postchain/client.ts';
import type { Directory } from '../../postchain/directory.ts';
import { NodeUnreachableError, UnknownChainError } from '../../postchain/errors.ts';
import type { Fingerprint } from '../../postchain/fingerprint.ts';
import { decodeTransaction } from '../../postchain/transaction.ts';
import type { Store } from '../../store/store.ts';
import type { AccountRecord } from '../../store/tables/accounts.ts';
import type { ChainRecord } from '../../store/tables/chains.ts';
import type { NetworkRecord } from '../../store/tables/networks.ts';
import { describeLibrary } from '../../tokens/library.ts';
import type { AssetPins } from '../../tokens/pinned-assets.ts';
import { FailureMap } from '../failure-map.ts';
import type { Host } from '../host.ts';
import { Clients } from './clients.ts';
import { ClockWatch } from './clock-watch.ts';
import { NetworkError } from './errors.ts';
import { Fingerprints } from './fingerprints.ts';
import { withPresets } from './presets.ts';
import { changeBetween, hasBlock, type Survey, stillHolds, survey } from './survey.ts';

type Announce = (...topics: ('networks' | 'accounts' | 'activity')[]) => void;

const NO_BLOCK_YET =
  'This chain has no block yet. A new node usually makes the first within a minute, so try again then.';

export class ChainNotOnError extends LatchkeyError {
  override name = 'ChainNotOnError';

  constructor() {
    super('That chain is not among those that are turned on. Turn on its network under Settings → Networks.');
  }
}

export class ForeignHistoryError extends LatchkeyError {
  override name = 'ForeignHistoryError';

  constructor() {
    super('A node shows another first block than this chain has, so it is not believed. Try again later.');
  }
}

/** The networks and chains that the wallet knows, and how each is doing. */
export class Chains implements ChainProvider {
  readonly clients: Clients;
  readonly clockWatch: ClockWatch;
  readonly events = new EventEmitter<{ wiped: [] }>();
  /** Set while the user resets the sandbox, whose accounts then go without a notice. */
  isResetting = false;
  readonly #store: Store;
  readonly #announce: Announce;
  readonly #clock: Clock;
  readonly #fingerprints: Fingerprints;
  /** The height at which each chain's last update was noticed. */
  readonly #updatedAt = new Map<ChainRid, number>();
  readonly #surveys = new KeyedMutex();
  readonly #trouble = new FailureMap<ChainRid>(() => this.#announce('networks', 'accounts'));
  readonly #hanging = new Set<ChainRid>();

  constructor(host: Host, store: Store, announce: Announce) {
    this.clients = new Clients(host, store);
    this.clockWatch = new ClockWatch(host.clock, () => announce('networks'));
    this.#clock = host.clock;
    this.#fingerprints = new Fingerprints(host.clock);
    this.#store = store;
    this.#announce = announce;
  }

  /** The presets come first, and are stored once the user has turned them on. */
  async networks(): Promise<NetworkRecord[]> {
    return withPresets(await this.#store.networks.list());
  }

  async network(id: string): Promise<NetworkRecord> {
    const network = (await this.networks()).find((each) => each.id === id);
    if (network) return network;
    throw new ChainNotOnError();
  }

  async networkThatIsOn(id: string): Promise<NetworkRecord> {
    const network = await this.network(id);
    if (network.enabled) return network;
    throw new NetworkError('That network is off, so its nodes are not asked. Turn it on first.');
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

  viewOf(
    { rid, name, genesis, facts }: ChainRecord,
    { id, kind, name: networkName }: NetworkRecord,
  ): ChainView {
    return {
      rid,
      name,
      network: { id, name: networkName, kind },
      library: facts.library && describeLibrary(facts.library),
      lacks: facts.library?.lacks ?? [],
      hasBlock: hasBlock({ genesis, facts }),
      hashVersion: facts.hashVersion,
      openRegistration: facts.openRegistration,
      trouble: this.#trouble.get(rid),
    };
  }

  async open(rid: ChainRid): Promise<Chain> {
    const { network, ...chain } = await this.#find(rid);
    const { client, byMajority } = await this.clients.to(network);
    // FT3 does not tell a descriptor's rules, but what was signed does.
    const signedOperations = async (names: string[]) =>
      (await this.#store.outbox.holding(rid, names)).map(({ bytes, draftHeight }) => ({
        operations: decodeTransaction(bytes).operations,
        height: draftHeight,
      }));
    const life = lifeOf(chain);
    const assetPins: AssetPins = {
      find: (ids) => this.#store.assetPins.find(life, ids),
      add: (assets) => this.#store.assetPins.add(life, assets),
    };
    return { ...chain, signedOperations, assetPins, byMajority, client: client(rid) };
  }

  /** The directory of the chain's network, which proofs between chains need. Null for a plain pool of nodes. */
  async directoryOf(rid: ChainRid): Promise<Directory | null> {
    return (await this.clients.to((await this.#find(rid)).network)).directory;
  }

  async survey(
    client: ChainClient,
    byMajority: Chain['byMajority'],
    fingerprint?: Fingerprint,
  ): Promise<Survey> {
    const voted = byMajority ? client.byMajority() : client;
    return survey(voted, fingerprint ?? (await this.#fingerprints.fresh(client)));
  }

  async reread(rid: ChainRid): Promise<Chain> {
    const known = await this.open(rid);
    const [fingerprint, holds] = await Promise.all([
      this.#fingerprints.fresh(known.client),
      stillHolds(known.client, known),
    ]);
    const chain = holds && this.#fits(fingerprint, known) ? known : await this.#resurvey(known, fingerprint);
    if (hasBlock(chain)) return chain;
    throw new NetworkError(NO_BLOCK_YET);
  }

  /** For a chain that turns out to lack a query. Tells whether its facts have changed. */
  async resurvey(rid: ChainRid): Promise<boolean> {
    const known = await this.open(rid);
    const { facts } = await this.#resurvey(known, await this.#fingerprints.fresh(known.client));
    return !isDeepStrictEqual(facts, known.facts);
  }

  /** What `reread` does, with as few requests as a loop can afford. */
  async watch(known: Chain, { hasNewBlock, thorough }: Record<'hasNewBlock' | 'thorough', boolean>) {
    const { client } = known;
    if (thorough && !(await stillHolds(client, known))) {
      return this.#resurvey(known, await this.#fingerprints.fresh(client));
    }
    const fingerprint = await this.#fingerprints.recent(client, hasNewBlock);
    return this.#fits(fingerprint, known) ? known : this.#resurvey(known, fingerprint);
  }

  /** Its last reading ran out of time. What concerns all chains does not wait for that to happen again. */
  hangs(rid: ChainRid): boolean {
    return this.#hanging.has(rid);
  }

  noteTrouble(rid: ChainRid, error: unknown): void {
    if (error instanceof NodeUnreachableError && error.reason === 'timeout') this.#hanging.add(rid);
    else this.#hanging.delete(rid);
    const failure = error === null ? null : toFailure(error);
    // The RID was right when the chain was added. A node denies all its chains while it starts.
    if (failure && error instanceof UnknownChainError)
      failure.message = `The node ${error.node} is not running this chain just now. It may be starting, and Latchkey keeps asking.`;
    this.#trouble.set(rid, failure);
  }

  /** Tells the user of accounts that the wallet knew, as from a backup, and that this computer's sandbox does not have. */
  async noteMissing(accounts: AccountRecord[]): Promise<void> {
    for (const { rid: chainRid } of await this.#store.chains.list()) {
      const details = accounts.filter((each) => each.chainRid === chainRid).map(({ name }) => visible(name));
      if (details.length === 0) continue;
      await this.#store.notices.add({ kind: 'missing', chainRid, details, noticedAt: this.#clock.now() });
    }
  }

  /** A node that has not reached the last update still shows the configuration from before it. */
  #fits({ hash, height }: Fingerprint, { rid, facts }: ChainRecord): boolean {
    return hash === facts.configuration || (height ?? 0) < (this.#updatedAt.get(rid) ?? 0);
  }

  /** One at a time, because a draft and the chain's loop often notice the same change. */
  #resurvey(known: Chain, fingerprint: Fingerprint): Promise<Chain> {
    return this.#surveys.run([known.rid], async () => {
      const stored = await this.open(known.rid);
      const isDone = stored.genesis !== known.genesis || !isDeepStrictEqual(stored.facts, known.facts);
      return isDone && this.#fits(fingerprint, stored) ? stored : this.#applySurvey(stored, fingerprint);
    });
  }

  async #applySurvey({ rid, client, byMajority }: Chain, fingerprint: Fingerprint): Promise<Chain> {
    const found = await this.survey(client, byMajority, fingerprint);
    // Read again, because the chain may have been removed meanwhile.
    const { network, ...known } = await this.#find(rid);
    const chain = { ...known, ...found };
    if (isDeepStrictEqual(chain, known)) return this.open(rid);
    if (hasBlock(known) && !hasBlock(chain)) throw new NetworkError(NO_BLOCK_YET);

    // A first block is no wipe, and learning more of the same configuration is no update.
    const { configuration, hashVersion } = known.facts;
    const isSame =
      chain.genesis === known.genesis &&
      chain.facts.configuration === configuration &&
      chain.facts.hashVersion === hashVersion;
    if (hasBlock(known) && !isSame) await this.#saveChanged(known, chain, network, fingerprint);
    else await this.#store.chains.save(chain);
    this.#announce('networks', 'accounts', 'activity');
    return this.open(rid);
  }

  async #saveChanged(
    known: ChainRecord,
    chain: ChainRecord,
    network: NetworkRecord,
    fingerprint: Fingerprint,
  ) {
    const { rid } = chain;
    const change = changeBetween(known, chain);
    // A development chain can be wiped, and the sandbox is wiped at the user's word. A public one cannot be.
    if (change.kind === 'wiped' && isPublic(network)) throw new ForeignHistoryError();
    this.#updatedAt.set(rid, change.kind === 'updated' ? (fingerprint.height ?? 0) : 0);
    if (change.kind === 'wiped' && network.kind === 'sandbox' && !this.isResetting) {
      const accounts = await this.#store.accounts.list();
      await this.noteMissing(accounts.filter(({ chainRid, watched }) => chainRid === rid && !watched));
    }
    await this.#store.chains.save(chain);
    if (change.kind === 'wiped') this.events.emit('wiped');
    if (change.kind === 'updated' || network.kind !== 'sandbox') {
      await this.#store.notices.add({ ...change, chainRid: rid, noticedAt: this.#clock.now() });
    }
  }

  async #find(rid: ChainRid) {
    const chain = (await this.on()).find((each) => each.rid === rid);
    if (chain) return chain;
    throw new ChainNotOnError();
  }
}
