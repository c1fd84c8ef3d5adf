import { isDeepStrictEqual } from 'node:util';
import type { ChainRid } from '../../../shared/ids.ts';
import type { Structure } from '../../../shared/rell.ts';
import type { Chain } from '../../chain.ts';
import { readStructure } from '../../postchain/structure.ts';

/** Each chain's structure, for as long as its facts stay the same. An update of the chain changes them. */
export class Structures {
  readonly #known = new Map<ChainRid, { version: unknown; structure: Structure }>();

  async of({ rid, client, genesis, facts }: Chain): Promise<Structure> {
    const version = { genesis, facts };
    const known = this.#known.get(rid);
    if (known && isDeepStrictEqual(known.version, version)) return known.structure;
    const structure = await readStructure(client);
    this.#known.set(rid, { version, structure });
    return structure;
  }

  forget(rid: ChainRid): void {
    this.#known.delete(rid);
  }
}
