import { formatBalance } from '../../../shared/assets.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { NO_FACTS } from '../../review/facts.ts';
import { recipientWarnings } from '../../review/recipient.ts';
import { tokensOf } from '../../signing/chain.ts';
import type { Intent } from '../../signing/draft.ts';
import { ownOrder } from '../../signing/transactions.ts';
import type { Tokens, Transfer } from '../../tokens/tokens.ts';
import { lookUpAccounts } from '../accounts/lookup.ts';
import { walletFacts } from '../accounts/names.ts';
import type { Calls, Parts } from '../parts.ts';
import { askedByLink } from './link.ts';
import { refusalOf, TO_ITSELF, termsOf } from './recipient.ts';

export class PaymentRefusedError extends LatchkeyError {
  override name = 'PaymentRefusedError';
}

export function paymentCalls({ store, chains, custody, transactions }: Parts): Calls<'payments'> {
  return {
    async 'payments.findRecipient'({ from, typed }) {
      const tokens = tokensOf(await chains.open(from.chainRid));
      const { ids, via } = await lookUpAccounts(typed, tokens, await custody.held());
      const others = ids.filter((id) => id !== from.accountId);
      if (others.length === 0) throw new PaymentRefusedError(TO_ITSELF);

      const wallet = await walletFacts(store, from.chainRid);
      const warningsFor = (id: (typeof ids)[0]) => recipientWarnings(id, { ...NO_FACTS, wallet });
      return others.map((id) => ({ id, via, name: wallet.names.get(id) ?? null, warnings: warningsFor(id) }));
    },

    'payments.draft'({ from, byLink, ...payment }) {
      const intent: Intent = async (chain, context) => {
        const tokens = tokensOf(chain);
        const transfer = { ...payment, from: from.accountId };
        await checkTransfer(transfer, tokens);
        return tokens.planTransfer(transfer, context);
      };
      const order = ownOrder(from.chainRid, intent);
      return transactions.request(from.chainRid, intent, byLink ? askedByLink(order) : order);
    },
  };
}

/** Refuses what the chain would refuse, and what it would take but strand. */
async function checkTransfer(transfer: Transfer, tokens: Tokens): Promise<void> {
  const { from, assetId, amount } = transfer;
  const [asset, balance, terms] = await Promise.all([
    tokens.asset(assetId),
    tokens.balance(from, assetId),
    termsOf(transfer, tokens),
  ]);
  if (!asset) throw new PaymentRefusedError('This chain has no such asset. Check the asset and the chain.');
  if (amount > balance) {
    throw new PaymentRefusedError(
      `The account holds ${formatBalance({ asset, amount: balance })}, which is less than ${formatBalance({ asset, amount })}. Send less, or add to it first.`,
    );
  }
  const refusal = refusalOf(transfer, asset, terms);
  if (refusal) throw new PaymentRefusedError(refusal);
}
