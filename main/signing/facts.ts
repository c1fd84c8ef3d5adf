import type { AccountId, AssetId } from '../../shared/ids.ts';
import { answers } from '../async/map-concurrently.ts';
import type { ChainClient } from '../postchain/client.ts';
import type { HashVersion } from '../postchain/merkle.ts';
import { readStructure } from '../postchain/structure.ts';
import type { Operation, TransactionBody } from '../postchain/transaction.ts';
import { type Facts, type KnownDescriptor, NO_FACTS } from '../review/facts.ts';
import { findOperation, unaskedChain } from '../review/known-operations.ts';
import { review } from '../review/review.ts';
import { lookAlikeMarker } from '../tokens/catalogue.ts';
import { ifOffered } from '../tokens/optional.ts';
import { Staking } from '../tokens/staking/staking.ts';
import { hasKnownStaking } from '../tokens/staking/structure.ts';
import type { Tokens } from '../tokens/tokens.ts';
import { askAboutOpening, askOpeningPrices } from './opening-facts.ts';
import { stakingFacts } from './staking-facts.ts';

export interface FactSource {
  client: ChainClient;
  tokens: Tokens | undefined;
  hashVersion: HashVersion;
}

/** Asks a chain what the review of this body needs to know. A dry run of the review shows what that is. */
export async function askChain(body: TransactionBody, source: FactSource): Promise<Facts> {
  const { client, tokens, hashVersion } = source;
  const isForeign = ({ name }: Operation) =>
    !findOperation(name, { ...unaskedChain(body.chainRid), hasStaking: false });
  const callables = body.operations.some(isForeign) ? (await readStructure(client)).callables : [];
  const declares = (name: string) => callables.some(({ mount }) => mount === name);
  const staking =
    tokens && hasKnownStaking(callables) ? await stakingFacts(body, new Staking(client, tokens)) : undefined;
  const asked = {
    assets: new Set<AssetId>(),
    accounts: new Set<AccountId>(),

    owners: new Set<AccountId>(),
  };
  const opening = tokens && (await askAboutOpening(body, tokens));
  review(body, {
    ...NO_FACTS,
    opening,
    asset: (id) => void asked.assets.add(id),
    isRegistered: (id) => void asked.accounts.add(id),
    descriptorsOf: (id) => void asked.owners.add(id),
    declares,
    staking,
  });

  const markLookAlike = lookAlikeMarker(tokens?.catalogue);
  const [assets, registered, descriptors] = await Promise.all([
    answers(
      asked.assets,
      (id) => tokens && ifOffered(tokens.asset(id), null).then((asset) => asset && markLookAlike(asset)),
    ),
    answers(asked.accounts, (id) => tokens?.accountExists(id)),
    answers(asked.owners, (id) => tokens && knownDescriptors(tokens, id)),
  ]);
  const unregistered = [...asked.accounts].filter((id) => registered.get(id) === false);
  const prices = tokens && (await askOpeningPrices(body, tokens, unregistered));
  const delays = unregistered.length > 0 ? await tokens?.unclaimed?.delays() : null;
  return {
    hashVersion,
    recallDelay: delays ?? undefined,
    opening,
    openingPrice: (id) => prices?.get(id),
    keysActDirectly: body.signers.length > 0 && (tokens?.keysActDirectly ?? false),
    asset: (id) => assets.get(id) ?? undefined,
    isRegistered: (id) => registered.get(id),
    descriptorsOf: (id) => descriptors.get(id),
    parametersOf: (name) =>
      callables
        .find(({ kind, mount }) => kind === 'operation' && mount === name)
        ?.parameters.map((parameter) => parameter.name),
    declares,
    staking,
    wallet: undefined,
  };
}

async function knownDescriptors(tokens: Tokens, account: AccountId): Promise<KnownDescriptor[]> {
  const descriptors = await tokens.descriptors(account);
  const main = descriptors.length > 0 && (await tokens.access.main?.of(account));
  return descriptors.map((descriptor) => ({ ...descriptor, isMain: descriptor.id === main }));
}
