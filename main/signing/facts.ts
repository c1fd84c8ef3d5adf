import * as z from 'zod';
import type { AccountId, AssetId } from '../../shared/ids.ts';
import type { ChainClient } from '../postchain/client.ts';
import type { HashVersion } from '../postchain/merkle.ts';
import type { TransactionBody } from '../postchain/transaction.ts';
import { type Facts, NO_FACTS } from '../review/facts.ts';
import { review } from '../review/review.ts';
import { ifOffered } from '../tokens/optional.ts';
import type { Tokens } from '../tokens/tokens.ts';

const named = z.object({ name: z.string() });
const operation = z.object({ mount: z.string(), parameters: z.array(named) });
const structureReply = z.object({
  modules: z.record(z.string(), z.object({ operations: z.record(z.string(), operation).default({}) })),
});

export interface FactSource {
  client: ChainClient;
  tokens: Tokens | undefined;
  hashVersion: HashVersion;
}

/** Asks a chain what the review of this body needs to know. A dry run of the review shows what that is. */
export async function askChain(body: TransactionBody, source: FactSource): Promise<Facts> {
  const asked = { assets: new Set<AssetId>(), accounts: new Set<AccountId>(), operations: new Set<string>() };
  review(body, {
    ...NO_FACTS,
    asset: (id) => void asked.assets.add(id),
    isRegistered: (id) => void asked.accounts.add(id),
    parametersOf: (name) => void asked.operations.add(name),
  });

  const { client, tokens, hashVersion } = source;
  const [assets, registered, parameters] = await Promise.all([
    answers(asked.assets, (id) => tokens && ifOffered(tokens.asset(id), null)),
    answers(asked.accounts, (id) => tokens?.accountExists(id)),
    asked.operations.size > 0 ? parameterNames(client) : undefined,
  ]);
  return {
    hashVersion,
    asset: (id) => assets.get(id) ?? undefined,
    isRegistered: (id) => registered.get(id),
    parametersOf: (name) => parameters?.get(name),
    wallet: undefined,
  };
}

async function answers<Key, Answer>(keys: Set<Key>, ask: (key: Key) => Promise<Answer> | undefined) {
  return new Map(await Promise.all([...keys].map(async (key) => [key, await ask(key)] as const)));
}

async function parameterNames(client: ChainClient): Promise<Map<string, string[]>> {
  const structure = await ifOffered(
    client.query('rell.get_app_structure', {}, { shape: structureReply }),
    null,
  );
  const operations = Object.values(structure?.modules ?? {}).flatMap((each) =>
    Object.values(each.operations),
  );
  return new Map(operations.map(({ mount, parameters }) => [mount, parameters.map(({ name }) => name)]));
}
