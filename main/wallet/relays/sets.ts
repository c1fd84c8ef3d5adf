import { join } from 'node:path';
import { LOCAL_SET, type RelaySetView } from '../../../shared/contract/relays.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { RelaySet } from '../../../shared/relays.ts';
import { plainHttpWarning } from '../../postchain/nodes/url.ts';
import { type Fetch, toSettings } from '../../postchain/settings.ts';
import { RELAY_TIMEOUT_MS } from '../../relay/client/client.ts';
import type { RelayConnection } from '../../relay/client/quorum.ts';
import { validatorsHash } from '../../relay/comet/block.ts';
import { Database } from '../../relay/server/database.ts';
import { answerRpc } from '../../relay/server/json-rpc.ts';
import { SingleValidatorChain } from '../../relay/server/single-validator-chain.ts';
import type { Store } from '../../store/store.ts';
import type { Host } from '../host.ts';

const LOCAL_NAME = 'This computer only';

export class RelaySetError extends LatchkeyError {
  override name = 'RelaySetError';
}

/** The imported relay sets, and the embedded relay. That one starts at its first use, and opens no port. */
export class RelaySets {
  readonly #host: Host;
  readonly #store: Store;
  #embedded: { db: Database; set: RelaySet; fetch: Fetch } | undefined;

  constructor(host: Host, store: Store) {
    this.#host = host;
    this.#store = store;
  }

  async views(): Promise<RelaySetView[]> {
    const imported = (await this.#store.relaySets.list()).map(({ chainId, name, relays }) => {
      return {
        id: chainId,
        name,
        relays,
        warnings: relays.flatMap(({ url }) => plainHttpWarning(url) ?? []),
      };
    });
    return [...imported, { id: LOCAL_SET, name: LOCAL_NAME, relays: [], warnings: [] }];
  }

  async link(id: string, signal?: AbortSignal): Promise<RelayConnection> {
    const { set, fetch } =
      id === LOCAL_SET ? this.#local() : { set: await this.#imported(id), fetch: this.#host.fetch };
    return {
      set,
      signal,
      settings: toSettings({ fetch, clock: this.#host.clock, timeout: RELAY_TIMEOUT_MS }),
    };
  }

  async withChainId(chainId: string): Promise<RelaySet | undefined> {
    const imported = await this.#store.relaySets.list();
    return (
      imported.find((set) => set.chainId === chainId) ??
      [this.#local().set].find((set) => set.chainId === chainId)
    );
  }

  /** A set that is there already may move to other addresses, but never to other keys. */
  async import(set: RelaySet): Promise<void> {
    const known = await this.#store.relaySets.list();
    const earlier = known.find(({ chainId }) => chainId === set.chainId);
    if (earlier && validatorsHash(earlier.relays) !== validatorsHash(set.relays)) {
      throw new RelaySetError(
        `This file claims to be ${earlier.name}, but has other keys than those that were pinned. Nothing was changed.`,
      );
    }
    // A review names the set, so one name must not stand for two.
    const taken = [LOCAL_NAME, ...known.filter((each) => each !== earlier).map(({ name }) => name)];
    const isFree = (name: string) => !taken.some((each) => each.toLowerCase() === name.toLowerCase());
    let name = set.name;
    for (let number = 2; !isFree(name); number++) name = `${set.name} (${number})`;
    await this.#store.relaySets.save({ ...set, name });
  }

  close(): void {
    this.#embedded?.db.close();
    this.#embedded = undefined;
  }

  async #imported(id: string): Promise<RelaySet> {
    const set = (await this.#store.relaySets.list()).find(({ chainId }) => chainId === id);
    if (!set)
      throw new RelaySetError('This wallet does not have that relay set. Import its file under Relays.');
    return set;
  }

  #local() {
    if (this.#embedded) return this.#embedded;
    const { about, clock, random, report } = this.#host;
    const db = new Database(join(about.dataFolder, 'relay', 'relay.db'));
    try {
      const chain = new SingleValidatorChain(db, { now: clock.now, random, report });
      const relays = [{ name: 'Built-in relay', url: 'embedded:', ...chain.validator }];
      const fetch: Fetch = async (_, { body }) => new Response(await answerRpc(chain, String(body)));
      this.#embedded = { db, fetch, set: { name: LOCAL_NAME, chainId: chain.chainId, relays } };
      return this.#embedded;
    } catch (error) {
      db.close();
      throw error;
    }
  }
}
