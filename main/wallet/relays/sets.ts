import { LOCAL_SET, type RelaySetView } from '../../../shared/contract/relays.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { RelaySet } from '../../../shared/relays.ts';
import { plainHttpWarning } from '../../postchain/nodes/url.ts';
import { toSettings } from '../../postchain/settings.ts';
import { RELAY_TIMEOUT_MS } from '../../relay/client/client.ts';
import type { RelayConnection } from '../../relay/client/quorum.ts';
import { validatorsHash } from '../../relay/comet/block.ts';
import type { Store } from '../../store/store.ts';
import type { Host } from '../host.ts';
import type { EmbeddedRelay } from './embedded.ts';

const LOCAL_NAME = 'This computer only';

export class RelaySetError extends LatchkeyError {
  override name = 'RelaySetError';
}

/** The imported relay sets, and the embedded relay. That one starts at its first use. */
export class RelaySets {
  readonly #host: Host;
  readonly #store: Store;
  #embedded: EmbeddedRelay | undefined;
  #isClosed = false;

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
      id === LOCAL_SET ? await this.#local() : { set: await this.#imported(id), fetch: this.#host.fetch };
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
      [(await this.#local()).set].find((set) => set.chainId === chainId)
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
    this.#isClosed = true;
    this.#embedded?.close();
    this.#embedded = undefined;
  }

  async #imported(id: string): Promise<RelaySet> {
    const set = (await this.#store.relaySets.list()).find(({ chainId }) => chainId === id);
    if (!set)
      throw new RelaySetError('This wallet does not have that relay set. Import its file under Relays.');
    return set;
  }

  async #local(): Promise<EmbeddedRelay> {
    const { openEmbeddedRelay } = await import('./embedded.ts');
    if (this.#isClosed) throw new RelaySetError('The wallet has been closed.');
    this.#embedded ??= openEmbeddedRelay(this.#host, LOCAL_NAME);
    return this.#embedded;
  }
}
