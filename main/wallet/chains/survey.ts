import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import type { ChainNotice } from '../../../shared/contract/networks.ts';
import { BlockRid } from '../../../shared/ids.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { NoBlockYetError } from '../../postchain/errors.ts';
import type { Fingerprint } from '../../postchain/fingerprint.ts';
import type { ChainFacts, ChainRecord } from '../../store/tables/chains.ts';
import { describeLibrary, detectLibrary, isSupported, openTokens } from '../../tokens/library.ts';
import { ifOffered } from '../../tokens/optional.ts';

/** The module that gives a chain `nop` and `timeb`. */
const STANDARD_OPERATIONS = 'net.postchain.gtx.StandardOpsGTXModule';
const modules = z.object({ gtx: z.object({ modules: z.array(z.string()) }) });

/** Stands for the first block of a chain that has none yet. Nothing is signed or stored under it. */
const NO_BLOCK = BlockRid.parse('00'.repeat(32));

export type Survey = Pick<ChainRecord, 'genesis' | 'facts'>;

export function hasBlock({ genesis }: Survey): boolean {
  return genesis !== NO_BLOCK;
}

export function gtxModules(configuration: unknown): string[] | undefined {
  return modules.safeParse(configuration).data?.gtx.modules;
}

/** Reads what a chain is. The fingerprint is taken before, so that an update meanwhile shows in the next one. */
export async function survey(client: ChainClient, fingerprint: Fingerprint): Promise<Survey> {
  const [first, hashVersion, configuration, library] = await Promise.all([
    genesisOf(client),
    client.hashVersion(),
    client.configuration(),
    detectLibrary(client),
  ]);
  // An older node shows no configuration, but this query comes with the same module.
  const standardOperations = configuration
    ? (gtxModules(configuration)?.includes(STANDARD_OPERATIONS) ?? false)
    : (await ifOffered(client.query('last_block_info'), null)) !== null;
  const openRegistration =
    isSupported(library) && (await openTokens(client, library).offersOpenRegistration());
  const facts = {
    configuration: fingerprint.hash,
    hashVersion,
    library,
    standardOperations,
    openRegistration,
  };
  return { genesis: first, facts };
}

/** Checks what a fingerprint misses: a wipe keeps the configuration, and an update shows in headers a block late. */
export async function stillHolds(client: ChainClient, { genesis, facts }: Survey): Promise<boolean> {
  const [first, hashVersion, library] = await Promise.all([
    genesisOf(client),
    client.hashVersion(),
    // So that one node's denial of a query does not last.
    facts.library?.lacks ? detectLibrary(client) : facts.library,
  ]);
  return first === genesis && hashVersion === facts.hashVersion && isDeepStrictEqual(library, facts.library);
}

/** The oldest nodes show no blocks. The chain's RID, which the first block names as the one before it, stands in. */
async function genesisOf(client: ChainClient): Promise<BlockRid> {
  const first = await client.blockAt(0);
  if (first) return first.rid;
  if ((await client.configuration()) !== null) return NO_BLOCK;
  try {
    await client.lastBlock();
    return BlockRid.parse(client.chainRid);
  } catch (error) {
    if (error instanceof NoBlockYetError) return NO_BLOCK;
    throw error;
  }
}

/** What became of a chain between two surveys. */
export function changeBetween(
  before: ChainRecord,
  after: ChainRecord,
): Pick<ChainNotice, 'kind' | 'details'> {
  if (before.genesis !== after.genesis) return { kind: 'wiped', details: [] };
  const [was, is] = [inWords(before.facts), inWords(after.facts)];
  return { kind: 'updated', details: is.filter((sentence) => !was.includes(sentence)) };
}

function inWords({ library, hashVersion, openRegistration, standardOperations }: ChainFacts): string[] {
  return [
    library ? `It now runs ${describeLibrary(library)}.` : 'It no longer has a token library.',
    library?.lacks?.includes('accounts') ? 'It no longer lists accounts.' : 'It now lists accounts.',
    library?.lacks?.includes('assets') ? 'It no longer has balances.' : 'It now has balances.',
    `It now uses hash version ${hashVersion}.`,
    openRegistration ? 'Anyone can now open an account.' : 'Accounts can no longer be opened for free.',
    standardOperations ? 'Transactions now get a deadline.' : 'Transactions no longer get a deadline.',
  ];
}
