import type { LibraryPart } from '../../../shared/contract/networks.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { QueryFailedError, QueryNotFoundError } from '../../postchain/errors.ts';
import type { GtvDict } from '../../postchain/gtv/value.ts';

/** A dapp imports FT4 module by module, so one query stands for each. Honest nodes agree on these at any height. */
const PROBES: [LibraryPart, query: string, args: GtvDict][] = [
  ['accounts', 'ft4.get_config', {}],
  ['assets', 'ft4.get_asset_by_id', { asset_id: new Uint8Array(32) }],
  ['auth', 'ft4.get_all_auth_handlers', {}],
];

/** The parts of FT4 whose queries a chain does not have. */
export async function missingParts(client: ChainClient): Promise<LibraryPart[]> {
  const missing = PROBES.map(async ([part, query, args]) => {
    try {
      await client.query(query, args);
      return [];
    } catch (error) {
      if (error instanceof QueryNotFoundError) return [part];
      if (error instanceof QueryFailedError) return [];
      throw error;
    }
  });
  return (await Promise.all(missing)).flat();
}
