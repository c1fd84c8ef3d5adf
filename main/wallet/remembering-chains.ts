import type { ChainRid } from '../../shared/ids.ts';
import { decodeTransaction } from '../postchain/transaction.ts';
import type { Chain } from '../signing/chain.ts';
import type { Store } from '../store/store.ts';
import type { Host } from './host.ts';
import { Chains } from './networks/chains.ts';
import type { Announce } from './parts.ts';

/** Gives each chain the outbox as its memory: FT3 does not tell a descriptor's rules, but what was signed does. */
export class RememberingChains extends Chains {
  readonly #store: Store;

  constructor(host: Host, store: Store, announce: Announce) {
    super(host, store, announce);
    this.#store = store;
  }

  override async open(rid: ChainRid): Promise<Chain> {
    return this.#withMemory(await super.open(rid));
  }

  override async reread(rid: ChainRid): Promise<Chain> {
    return this.#withMemory(await super.reread(rid));
  }

  #withMemory(chain: Chain): Chain {
    const memory = async (names: string[]) =>
      (await this.#store.outbox.holding(chain.rid, names)).map(({ bytes, draftHeight }) => ({
        operations: decodeTransaction(bytes).operations,
        height: draftHeight,
      }));
    return { ...chain, memory };
  }
}
