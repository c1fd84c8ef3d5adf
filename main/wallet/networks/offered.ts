import type { OfferedChain } from '../../../shared/contract/catalogue.ts';
import { createClient } from '../../postchain/client.ts';
import { UnknownChainError } from '../../postchain/errors.ts';
import type { NetworkConnection } from '../chains/clients.ts';

/** A node does not list its chains. `chr` numbers them from 0, or from 1 beside a directory. */
const NUMBERS_TRIED = 16;

/** The chains that a network's directory lists or, without one, those that its nodes have under low numbers. */
export async function offeredChains({ directory, options }: NetworkConnection): Promise<OfferedChain[]> {
  if (directory) {
    const listed = await directory.chains({ includeInactive: true });
    return listed
      .filter(({ state }) => state !== 'REMOVED')
      .map(({ rid, name, system, state }) => ({ rid, name, system, running: state === 'RUNNING' }));
  }
  const tries = Array.from({ length: NUMBERS_TRIED }, (_, chainIid) =>
    createClient({ ...options, chainIid }).then(({ chainRid: rid }) => ({
      rid,
      name: `Chain ${chainIid}`,
      system: false,
      running: true,
    })),
  );
  const outcomes = await Promise.allSettled(tries);
  const found = outcomes.flatMap((each) => (each.status === 'fulfilled' ? [each.value] : []));
  const failure = outcomes.find((each) => each.status === 'rejected')?.reason;
  if (found.length > 0 || failure instanceof UnknownChainError) return found;
  throw failure;
}
