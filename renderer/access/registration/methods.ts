import { formatBalance } from '../../../shared/assets.ts';
import type { DepositOffer, MethodOffer, RegistrationOffers } from '../../../shared/contract/registration.ts';
import type { SignerId } from '../../../shared/ids.ts';
import { visible } from '../../../shared/text.ts';
import { durationInWords } from '../../../shared/time.ts';

type Choice = DepositOffer['choices'][0];

export function methodId(offer: MethodOffer): string {
  return 'operation' in offer ? `${offer.kind} ${offer.operation.mount}` : offer.kind;
}

/** For an account that this key would own alone or, with null, for any other. */
export function waysFor(key: SignerId | null, { ways }: RegistrationOffers): MethodOffer[] {
  return ways
    .filter(({ onlyFor }) => !onlyFor || onlyFor === key)
    .filter((offer, i, all) => all.findIndex((each) => methodId(each) === methodId(offer)) === i);
}

export function methodTitle(offer: MethodOffer): string {
  switch (offer.kind) {
    case 'open':
      return 'For free';
    case 'stake':
      return 'With your stake on Ethereum or BSC, for free';
    case 'deposit':
      return 'With a first deposit';
    case 'fee':
      return `For a fee of ${pricesInWords(offer)}`;
    case 'subscription':
      return `With a subscription of ${pricesInWords(offer)}`;
    case 'strategy':
    case 'app': {
      const { mount, parameters } = offer.operation;
      const takesVoucher = parameters.some(({ name }) => /voucher/i.test(name));
      return takesVoucher ? 'With a voucher' : `Through the app’s ${visible(mount)}`;
    }
    case 'admin':
      return offer.held ? 'As the chain’s admin' : 'Ask the chain’s operator';
    case 'server':
      return 'Through an auth server';
  }
}

export function methodDescription(offer: MethodOffer, choice: Choice | undefined): string {
  switch (offer.kind) {
    case 'open':
      return 'Anyone may open an account here, at no cost.';
    case 'stake':
      return 'This address stakes CHR on Ethereum or BSC. The chain opens the account at no cost, and counts that stake as the account’s.';
    case 'strategy':
    case 'app':
      return `The app opens the account through its own operation, ${visible(offer.operation.mount)}.`;
    case 'admin':
      return offer.held
        ? 'This wallet holds the admin’s key, so it can open an account for any key.'
        : 'Only the operator can do this. You get a request to pass on, and Latchkey watches for the account.';
    case 'server':
      return 'Some apps run a server that opens accounts for EVM addresses. The app’s site says if this one does.';
    default:
      return depositDescription(offer, choice);
  }
}

export function restrictionInWords({ source }: Pick<DepositOffer, 'source'>): string {
  if (!source) return 'Only certain senders or chains qualify: see the app’s site.';
  const { chain, account } = source;
  return `It must come from ${account === null ? 'an account' : visible(account)} on ${visible(chain)}.`;
}

function pricesInWords({ choices }: DepositOffer): string {
  const prices = choices
    .slice(0, 2)
    .map(({ asset, price }) => visible(formatBalance({ asset, amount: price })));
  return [...prices, ...(choices.length > 2 ? ['another asset'] : [])].join(' or ');
}

function depositDescription({ kind, periodMs }: DepositOffer, choice: Choice | undefined): string {
  if (!choice) return 'Someone first sends any tokens to the new account’s id. They are all yours.';
  const words = (amount: bigint) => visible(formatBalance({ asset: choice.asset, amount }));
  const rest = {
    deposit: 'All of it stays yours.',
    fee: `The chain keeps ${words(choice.price)} of it, once.`,
    subscription: `The chain keeps ${words(choice.price)} of it for the first ${durationInWords(periodMs ?? 0)}.`,
  }[kind];
  // The least deposit may be all that the chain keeps.
  const bound = choice.least === choice.price ? 'more than' : 'at least';
  return `Someone first sends ${bound} ${words(choice.least)} to the new account’s id. ${rest}`;
}
