import type { AccountId, AssetId } from '../../shared/ids.ts';
import { answers } from '../async/map-concurrently.ts';
import type { ChainClient } from '../postchain/client.ts';
import type { HashVersion } from '../postchain/merkle.ts';
import { ignoreNodeError } from '../postchain/polling.ts';
import { readStructure } from '../postchain/structure.ts';
import type { Operation, TransactionBody } from '../postchain/transaction.ts';
import { type Facts, type KnownDescriptor, NO_FACTS } from '../review/facts.ts';
import { findOperation, unaskedChain } from '../review/known-operations.ts';
import { review } from '../review/review.ts';
import { descriptorsIn } from '../tokens/authorisations.ts';
import { lookAlikeMarker } from '../tokens/catalogue.ts';
import { recallArguments } from '../tokens/ft4/held.ts';
import { RECALL } from '../tokens/ft4/operations.ts';
import { ifOffered } from '../tokens/optional.ts';
import type { DescriptorRef } from '../tokens/plan.ts';
import { Staking } from '../tokens/staking/staking.ts';
import { hasKnownStaking } from '../tokens/staking/structure.ts';
import type { Tokens } from '../tokens/tokens.ts';
import { askAboutOpening, askOpeningPrices } from './opening-facts.ts';
import { stakingFacts } from './staking-facts.ts';

export interface FactSource {
  client: ChainClient;
  tokens: Tokens | undefined;
  hashVersion: HashVersion;
  byMajority?: boolean | undefined;
}

/** Asks a chain what the review of this body needs to know. A dry run of the review shows what that is. */
export async function askChain(body: TransactionBody, source: FactSource): Promise<Facts> {
  const { client, tokens, hashVersion } = source;
  const isForeign = ({ name }: Operation) =>
    !findOperation(name, { ...unaskedChain(body.chainRid), hasStaking: false });
  const hasForeign = body.operations.some(isForeign);
  // The rights of a new key are named by the records of the chain's own operations.
  const needsStructure = hasForeign || body.operations.some((each) => descriptorsIn(each).length > 0);
  const structure = needsStructure ? await readStructure(client) : undefined;
  const callables = structure?.callables ?? [];
  const declares = (name: string) => callables.some(({ mount }) => mount === name);
  const hasStaking = tokens !== undefined && hasKnownStaking(callables);
  const voted = source.byMajority ? client.byMajority() : client;
  const [staking, opening, recalled] = await Promise.all([
    hasStaking && hasForeign ? stakingFacts(body, new Staking(voted, tokens)) : undefined,
    tokens && askAboutOpening(body, tokens),
    askAboutRecalls(body, tokens),
  ]);
  const known = { ...NO_FACTS, structure, declares, hasStaking, staking, opening, recalled };
  const asked = {
    assets: new Set<AssetId>(),
    accounts: new Set<AccountId>(),
    owners: new Set<AccountId>(),
    words: new Map<Operation, DescriptorRef>(),
    handlers: false,
  };
  review(body, {
    ...known,
    asset: (id) => void asked.assets.add(id),
    isRegistered: (id) => void asked.accounts.add(id),
    descriptorsOf: (id) => void asked.owners.add(id),
    chainWords: (operation, by) => void asked.words.set(operation, by),
    authHandlers: () => void Object.assign(asked, { handlers: true }),
  });

  const markLookAlike = lookAlikeMarker(tokens?.catalogue);
  const [assets, registered, descriptors, words, handlers] = await Promise.all([
    answers(
      asked.assets,
      (id) => tokens && ifOffered(tokens.asset(id), null).then((asset) => asset && markLookAlike(asset)),
    ),
    answers(asked.accounts, (id) => tokens && ifOffered(tokens.accountExists(id), undefined)),
    answers(asked.owners, (id) => tokens && ifOffered(knownDescriptors(tokens, id), undefined)),
    // An app's message can fail on arguments that it does not expect, and a review does without it.
    answers(asked.words.keys(), (operation) => {
      const by = asked.words.get(operation);
      return by && tokens?.chainWords?.(operation, by).catch(ignoreNodeError);
    }),
    asked.handlers ? tokens?.access.authHandlers() : undefined,
  ]);
  const unregistered = [...asked.accounts].filter((id) => registered.get(id) === false);
  const prices = tokens && (await askOpeningPrices(body, tokens, unregistered));
  const delays = unregistered.length > 0 ? await tokens?.unclaimed?.delays() : null;
  return {
    ...known,
    hashVersion,
    recallDelay: delays ?? undefined,
    openingPrice: (id) => prices?.get(id),
    keysActDirectly: body.signers.length > 0 && (tokens?.keysActDirectly ?? false),
    asset: (id) => assets.get(id) ?? undefined,
    isRegistered: (id) => registered.get(id),
    descriptorsOf: (id) => descriptors.get(id),
    chainWords: (operation) => words.get(operation) ?? undefined,
    authHandlers: () => (handlers?.length ? handlers : undefined),
  };
}

async function askAboutRecalls(
  { operations }: TransactionBody,
  tokens: Tokens | undefined,
): Promise<Facts['recalled']> {
  const places = operations.flatMap(({ name, args }) => {
    const [txRid, opIndex = 0] = (name === RECALL && recallArguments.safeParse(args).data) || [];
    return txRid ? { txRid, opIndex } : [];
  });
  const sent = await answers(places, (place) => tokens?.unclaimed?.sentIn(place).catch(ignoreNodeError));
  return (txRid, opIndex) =>
    [...sent].find(([place]) => place.txRid === txRid && place.opIndex === opIndex)?.[1];
}

async function knownDescriptors(tokens: Tokens, account: AccountId): Promise<KnownDescriptor[]> {
  const descriptors = await tokens.descriptors(account);
  const { main: ofAccount } = tokens.access;
  const main = descriptors.length > 1 ? await ofAccount?.of(account) : ofAccount && descriptors[0]?.id;
  return descriptors.map((descriptor) => ({ ...descriptor, isMain: descriptor.id === main }));
}
