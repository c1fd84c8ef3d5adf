import * as z from 'zod';
import { fromHex } from '../../../shared/bytes.ts';
import {
  DEPOSIT_KINDS,
  type MethodOffer,
  type RegistrationOffers,
} from '../../../shared/contract/registration.ts';
import { type AccountId, type SignerId, signerKind } from '../../../shared/ids.ts';
import type { Callable } from '../../../shared/rell.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import { int64 } from '../../postchain/shapes.ts';
import { idsOfKeys } from '../accounts/lookup.ts';
import { formOf, takesLiteral } from './app-calls.ts';
import type { RegistrationDependencies } from './dependencies.ts';
import { type UsableWays, usableWays } from './deposits.ts';
import { offersVouchers } from './vouchers.ts';

const BY_STAKE = 'ras_staking';
/** 10 CHR on one network. No query tells it. */
const LEAST_STAKE = 10_000_000n;

/** The ways that this wallet can use, the cheapest and simplest first. */
export async function readOffers(
  { store, chains }: RegistrationDependencies,
  chain: Chain,
): Promise<RegistrationOffers> {
  const tokens = tokensOf(chain);
  const [options, { evmSigners }, vouchers, keys, directory] = await Promise.all([
    tokens.registrar.options(),
    tokens.access.terms(),
    offersVouchers(chain),
    store.keys.list(),
    chains.directoryOf(chain.rid),
  ]);
  const { open, deposits, strategies, admin, standalone, closings } = options;
  const owners = idsOfKeys(keys, tokens);
  const byDeposit = depositOffers(await usableWays(deposits, chain, store), owners);
  const ways: MethodOffer[] = [
    ...(open ? [{ kind: 'open' } as const] : []),
    ...(await stakeOffers(chain, strategies, [...owners.values()])),
    ...byDeposit,
    ...strategies
      .filter(canBeFilledIn)
      .map((each) => ({ kind: 'strategy' as const, operation: formOf(each) })),
    ...standalone.map((each) => ({ kind: 'app' as const, operation: formOf(each) })),
  ];
  if (admin) ways.push({ kind: 'admin', held: keys.some(({ id }) => id === admin.key) });
  // No app's chain tells whether it has an auth server. The network's own chains have none.
  const system = await Promise.all(
    [directory?.economyChain(), directory?.tokenChain()].map((asked) => asked?.catch(ignoreNodeError)),
  );
  if (evmSigners && !system.includes(chain.rid)) ways.push({ kind: 'server' });
  return {
    ways,
    closings: closings.map((each) => each && formOf(each)),
    vouchers,
    isFreeForSome: deposits.some(({ kind, parties }) => kind === 'deposit' && parties),
  };
}

/** What only a certain key's account can use comes before the same kind for any account. */
function depositOffers(waysFor: UsableWays, owners: Map<AccountId, SignerId>): MethodOffer[] {
  const forAll = waysFor(null);
  const isForAll = (kind: string) =>
    forAll.some((each) => each.kind === kind && (each.source || !each.restricted));
  const forOne = [...owners].flatMap(([account, onlyFor]) =>
    waysFor(account)
      .filter(({ kind, source }) => source && !isForAll(kind))
      .map((offer) => ({ ...offer, onlyFor })),
  );
  return DEPOSIT_KINDS.flatMap((kind) => [...forOne, ...forAll].filter((offer) => offer.kind === kind));
}

/** A proof from another chain cannot be typed into a form. */
function canBeFilledIn({ mount, parameters }: Callable): boolean {
  return mount !== BY_STAKE && !mount.includes('iccf') && !parameters.some(({ type }) => takesLiteral(type));
}

async function stakeOffers(
  { client }: Chain,
  strategies: Callable[],
  keys: SignerId[],
): Promise<MethodOffer[]> {
  const parameters = strategies.find(({ mount }) => mount === BY_STAKE)?.parameters;
  if (parameters?.map(({ name }) => name).join() !== 'evm_address') return [];
  const addresses = keys.filter((key) => signerKind(key) === 'evm');
  const offers = await mapConcurrently(addresses, async (onlyFor): Promise<MethodOffer[]> => {
    const stakes = ['ETH', 'BSC'].map((network) =>
      client
        .query(
          'get_provisional_stake_balance',
          { address: fromHex(onlyFor), network },
          { shape: z.nullable(int64) },
        )
        .catch(ignoreNodeError),
    );
    const isEnough = (await Promise.all(stakes)).some((stake) => (stake ?? 0n) >= LEAST_STAKE);
    return isEnough ? [{ kind: 'stake', mount: BY_STAKE, onlyFor }] : [];
  });
  return offers.flat();
}
