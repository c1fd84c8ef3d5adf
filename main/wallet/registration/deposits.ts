import { formatBalance } from '../../../shared/assets.ts';
import type { Claim, DepositOffer, RegistrationMethod } from '../../../shared/contract/registration.ts';
import type { AccountId } from '../../../shared/ids.ts';
import { listInWords } from '../../../shared/plural.ts';
import { visible } from '../../../shared/text.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import type { Store } from '../../store/store.ts';
import type { DepositParties, DepositWay, WaitingDeposits } from '../../tokens/registrar.ts';
import { RegistrationError } from './errors.ts';

export type DepositMethod = Extract<RegistrationMethod, { assetId: unknown }>;

/** For the id of a new account, or for any id if null: the ways that a deposit from this wallet's network can take. */
export type UsableWays = (account: AccountId | null) => DepositOffer[];

/**
 * A bridge stands in a chain's rules as a chain that does not exist, so a rule counts only if it admits one of the
 * wallet's chains. Where no rule does, the ways are given as they are: the app's site may know a sender.
 */
export async function usableWays(ways: DepositWay[], chain: Chain, store: Store): Promise<UsableWays> {
  const [chains, accounts, keys] = await Promise.all([
    store.chains.list(),
    store.accounts.list(),
    store.keys.list(),
  ]);
  const near = chains.filter(({ networkId }) => networkId === chain.networkId);
  const own = accounts.filter(({ signers }) => keys.some(({ id }) => signers.includes(id)));
  const admits = (listed: string[] | null, id: string | null) =>
    listed === null || (id !== null && listed.includes(id));

  function sourceOf(parties: DepositParties, account: AccountId | null): DepositOffer['source'] {
    if (!admits(parties.recipients, account)) return null;
    for (const { rid, name } of near.filter(({ rid }) => admits(parties.chains, rid))) {
      if (!parties.senders && !parties.sameId) return { chain: name, account: null };
      const payer = own.find(
        ({ chainRid, accountId }) =>
          chainRid === rid &&
          admits(parties.senders, accountId) &&
          (!parties.sameId || accountId === account),
      );
      if (payer) return { chain: name, account: payer.name };
    }
    return null;
  }

  return (account) => {
    const offers = ways.map(({ parties, ...way }) => ({
      ...way,
      restricted: parties !== null,
      source: parties && sourceOf(parties, account),
    }));
    const usable = offers.filter(({ restricted, source }) => !restricted || source);
    return (usable.length > 0 ? usable : offers).filter(
      (offer, i, all) => all.findIndex(({ kind }) => kind === offer.kind) === i,
    );
  };
}

/** The cheapest that the deposit qualifies for, unless the user chose to pay where the free way was as easy. */
export function chooseClaim(
  { claims }: WaitingDeposits,
  wish: DepositMethod,
  ways: DepositWay[],
): Claim | undefined {
  const wished = claims.find(({ kind, price }) => kind === wish.kind && price?.asset.id === wish.assetId);
  const leastFor = (kind: DepositWay['kind']) => {
    const choices = ways.find((way) => way.kind === kind && !way.parties)?.choices;
    return choices?.length === 0 ? 0n : choices?.find(({ asset }) => asset.id === wish.assetId)?.least;
  };
  const [free, paid] = [leastFor('deposit'), leastFor(wish.kind)];
  const declinedFree = free !== undefined && paid !== undefined && free <= paid;
  return claims[0]?.kind === 'deposit' && !declinedFree ? claims[0] : (wished ?? claims[0]);
}

/** For the ways that open an account without a strategy, and so leave its deposit in the chain's pool. */
export async function checkNoDeposit(chain: Chain, account: AccountId): Promise<void> {
  const waiting = await tokensOf(chain).registrar.deposits?.waitingFor(account);
  if (!waiting) return;
  const amounts = waiting.amounts?.length
    ? ` of ${visible(listInWords(waiting.amounts.map(formatBalance)))}`
    : '';
  throw new RegistrationError(
    `A deposit${amounts} waits for this account, and opening it in this way would leave that out of your reach. Open the account with the deposit, or choose another key.`,
  );
}
