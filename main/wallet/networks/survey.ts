import * as z from 'zod';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { ChainClient } from '../../postchain/client.ts';
import type { ChainRecord } from '../../store/tables/chains.ts';
import { detectLibrary, isSupported, openTokens } from '../../tokens/library.ts';

/** The module that gives a chain `nop` and `timeb`. */
const STANDARD_OPERATIONS = 'net.postchain.gtx.StandardOpsGTXModule';
const modules = z.object({ gtx: z.object({ modules: z.array(z.string()) }) });

export class NoBlockYetError extends LatchkeyError {
  override name = 'NoBlockYetError';

  constructor() {
    super('This chain has no block yet. Wait until its node has started, then try again.');
  }
}

/** Reads what a chain is: its first block, and what its configuration decides. */
export async function survey(client: ChainClient): Promise<Pick<ChainRecord, 'genesis' | 'facts'>> {
  const [first, hashVersion, configuration, library] = await Promise.all([
    client.blockAt(0),
    client.hashVersion(),
    client.configuration(),
    detectLibrary(client),
  ]);
  if (!first) throw new NoBlockYetError();
  const standardOperations =
    modules.safeParse(configuration).data?.gtx.modules.includes(STANDARD_OPERATIONS) ?? false;
  const openRegistration =
    isSupported(library) && (await openTokens(client, library).offersOpenRegistration());
  return { genesis: first.rid, facts: { hashVersion, library, standardOperations, openRegistration } };
}
