import type { ChainRid } from '../../../shared/ids.ts';
import { type Chain, type ChainProvider, tokensOf } from '../../chain.ts';
import { QueryFailedError, QueryNotFoundError } from '../../postchain/errors.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import { readStructure } from '../../postchain/structure.ts';
import { Staking } from '../../tokens/staking/staking.ts';
import { hasKnownStaking } from '../../tokens/staking/structure.ts';

/** `changed` where a chain has staking, but not the one that the wallet knows. Null where it has none. */
type Found = Staking | 'changed' | null;

/** Finds out which chains have staking, once for each configuration of a chain. */
export class StakingFinder {
  readonly #chains: ChainProvider;
  readonly #known = new Map<ChainRid, { chain: Chain; found: Promise<Found> }>();

  constructor(chains: ChainProvider) {
    this.#chains = chains;
  }

  on(chain: Chain): Promise<Found> {
    const known = this.#known.get(chain.rid);
    if (known && isSame(known.chain, chain)) return known.found;
    const found = this.#find(chain);
    this.#known.set(chain.rid, { chain, found });
    found.catch(() => this.forget(chain.rid));
    return found;
  }

  forget(rid: ChainRid): void {
    this.#known.delete(rid);
  }

  async #find(chain: Chain): Promise<Found> {
    if (chain.facts.library?.name !== 'ft4') return null;
    // A structure runs to hundreds of kilobytes, so it is read only where there is a sign of staking.
    if (!(await answersStaking(chain)) && !(await this.#isEconomyChain(chain))) return null;
    const { callables } = await readStructure(chain.client);
    return hasKnownStaking(callables) ? new Staking(chain.client, tokensOf(chain)) : 'changed';
  }

  /** A directory that is down must not keep a dapp's chain from being read. */
  async #isEconomyChain({ rid }: Chain): Promise<boolean> {
    const directory = await this.#chains.directoryOf(rid);
    return rid === (await directory?.economyChain().catch(ignoreNodeError));
  }
}

function isSame(a: Chain, b: Chain): boolean {
  return a.client === b.client && a.genesis === b.genesis && a.facts.configuration === b.facts.configuration;
}

async function answersStaking({ client }: Chain): Promise<boolean> {
  try {
    await client.query('staking_total_stake');
    return true;
  } catch (error) {
    if (error instanceof QueryNotFoundError) return false;
    if (error instanceof QueryFailedError) return true;
    throw error;
  }
}
