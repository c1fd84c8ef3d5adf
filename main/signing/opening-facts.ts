import type { Balance } from '../../shared/assets.ts';
import type { AccountId, AssetId } from '../../shared/ids.ts';
import { answers } from '../async/map-concurrently.ts';
import type { TransactionBody } from '../postchain/transaction.ts';
import type { OpeningFacts } from '../review/facts.ts';
import { paymentsIn } from '../review/known-operations.ts';
import { newAccountId } from '../tokens/ft4/descriptor.ts';
import { authorisedAccount } from '../tokens/ft4/operations.ts';
import { descriptorArguments } from '../tokens/ft4/strategies.ts';
import type { Tokens } from '../tokens/tokens.ts';

/** Most bodies open no account and renew none, and need no query here. */
export async function askAboutOpening(
  { operations }: TransactionBody,
  { registrar, access }: Tokens,
): Promise<OpeningFacts> {
  const accountAt = (index: number) => authorisedAccount(operations[index - 1]);
  const openers = operations.filter((each, i) => !accountAt(i) && descriptorArguments(each).length > 0);
  const opened = openers.flatMap((each) => descriptorArguments(each).slice(0, 1)).map(newAccountId);
  const renewed = operations.flatMap(
    ({ name }, i) => (name === 'ft4.renew_subscription' && accountAt(i)) || [],
  );
  const pricesOf = async (kind: 'fee' | 'subscription') =>
    openers.some(({ name }) => name === `ft4.ras_transfer_${kind}`) ? registrar.deposits?.prices(kind) : [];

  const [options, fee, subscription, waiting, subscriptions] = await Promise.all([
    openers.some(({ name }) => !name.startsWith('ft4.')) ? registrar.options() : undefined,
    pricesOf('fee'),
    pricesOf('subscription'),
    answers(opened, (account) => registrar.deposits?.waitingFor(account)),
    answers(renewed, (account) => access.subscriptions?.of(account)),
  ]);
  const inAsset = (prices: Balance[] | undefined, id: AssetId | null) =>
    prices?.find(({ asset }) => id === null || asset.id === id);
  return {
    roleOf(name) {
      if (options?.strategies.some(({ mount }) => mount === name)) return 'strategy';
      return options?.standalone.some(({ mount }) => mount === name) ? 'standalone' : undefined;
    },
    waitingFor: (account) => waiting.get(account),
    price: (kind, asset) => inAsset({ fee, subscription }[kind], asset),
    renewalPrice: (account, asset) => inAsset(subscriptions.get(account)?.prices, asset),
  };
}

/** What each of these recipients of the body, who have no account, must pay to open one. */
export async function askOpeningPrices(
  body: TransactionBody,
  { unclaimed }: Tokens,
  unregistered: AccountId[],
) {
  const payments = unregistered.length > 0 ? paymentsIn(body).filter(({ toChain }) => !toChain) : [];
  return answers(unregistered, (recipient) => {
    const payment = payments.find(({ to }) => to === recipient);
    const from = payment && authorisedAccount(body.operations[payment.opIndex - 1]);
    return from ? unclaimed?.openingPrice({ ...payment, from }) : undefined;
  });
}
