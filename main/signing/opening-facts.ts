import type { Balance } from '../../shared/assets.ts';
import type { AccountId, AssetId } from '../../shared/ids.ts';
import { answers } from '../async/map-concurrently.ts';
import type { TransactionBody } from '../postchain/transaction.ts';
import type { OpeningFacts } from '../review/facts.ts';
import { paymentsIn } from '../review/known-operations.ts';
import { newAccountId } from '../tokens/ft4/descriptor.ts';
import { authorisedAccount } from '../tokens/ft4/operations.ts';
import { descriptorsIn } from '../tokens/ft4/strategies.ts';
import type { Tokens } from '../tokens/tokens.ts';

/** `unregistered` are the recipients of the body that have no account. Most bodies need no query here. */
export async function askAboutOpening(
  body: TransactionBody,
  { registrar, access, unclaimed }: Tokens,
  unregistered: AccountId[],
): Promise<OpeningFacts> {
  const { operations } = body;
  const accountAt = (index: number) => authorisedAccount(operations[index - 1]);
  const openers = operations.filter((each, i) => !accountAt(i) && descriptorsIn(each).length > 0);
  const opened = openers.flatMap((each) => descriptorsIn(each).slice(0, 1)).map(newAccountId);
  const renewed = operations.flatMap(
    ({ name }, i) => (name === 'ft4.renew_subscription' && accountAt(i)) || [],
  );
  const deposits = paymentsIn(body).flatMap(({ opIndex, toChain, ...payment }) => {
    const from = accountAt(opIndex);
    return from && !toChain && unregistered.includes(payment.to) ? { ...payment, from } : [];
  });
  const pricesOf = async (kind: 'fee' | 'subscription') =>
    openers.some(({ name }) => name === `ft4.ras_transfer_${kind}`) ? registrar.deposits?.prices(kind) : [];

  const [options, fee, subscription, waiting, subscriptions, recipientPrices] = await Promise.all([
    openers.some(({ name }) => !name.startsWith('ft4.')) ? registrar.options() : undefined,
    pricesOf('fee'),
    pricesOf('subscription'),
    answers(opened, (account) => registrar.deposits?.waitingFor(account)),
    answers(renewed, (account) => access.subscriptions?.of(account)),
    answers(deposits, (transfer) => unclaimed?.openingPrice(transfer)),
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
    priceFor: (recipient) => [...recipientPrices].find(([{ to }]) => to === recipient)?.[1],
  };
}
