import { type Asset, formatBalance } from '../../../shared/assets.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { NO_FACTS } from '../../review/facts.ts';
import { recipientWarnings } from '../../review/recipient.ts';
import type { Intent } from '../../signing/draft.ts';
import { ownOrder } from '../../signing/transactions.ts';
import type { Transfer } from '../../tokens/tokens.ts';
import { lookUpAccounts } from '../accounts/lookup.ts';
import { walletFacts } from '../accounts/names.ts';
import { refusalOf, TO_ITSELF, termsOf } from '../accounts/recipient.ts';
import { assetOn } from '../assets/issuing.ts';
import type { Calls, Parts } from '../calls.ts';
import { crossingIntent } from '../cross-chain/outlook.ts';
import { askedByLink, offeredByLink } from './link.ts';

export class PaymentRefusedError extends LatchkeyError {
  override name = 'PaymentRefusedError';
}

export function paymentCalls(parts: Parts): Calls<'payments'> {
  const { store, chains, keyStore, transactions } = parts;
  return {
    async 'payments.findRecipient'({ from, toChain = from.chainRid, typed }) {
      const tokens = tokensOf(await chains.open(toChain));
      const { ids, via } = await lookUpAccounts(typed, tokens, await keyStore.held());
      const others = ids.filter((id) => id !== from.accountId || toChain !== from.chainRid);
      if (others.length === 0) throw new PaymentRefusedError(TO_ITSELF);

      const wallet = await walletFacts(store, toChain);
      const found = others.map(async (id) => ({
        id,
        via,
        name: wallet.names.get(id) ?? null,
        // The review tells whether one's own id on another chain is one's own there too.
        warnings: id === from.accountId ? [] : recipientWarnings(id, { ...NO_FACTS, wallet }),
        demandsMemo: await tokens.demandsMemo(id),
      }));
      return Promise.all(found);
    },

    'payments.memoDemand': async ({ account }) =>
      (await tokensOf(await chains.open(account.chainRid)).memos?.demandOf(account.accountId)) ?? null,

    'payments.setMemoDemand': ({ account, demands }) =>
      transactions.request(account.chainRid, async (chain, context) => {
        const { memos } = tokensOf(chain);
        if (!memos || (await memos.demandOf(account.accountId)) === null)
          throw new PaymentRefusedError('This chain has no memos.');
        return memos.planDemand(account.accountId, demands, context);
      }),

    'payments.draft'({ from, byLink, toChain = from.chainRid, memo, ...payment }) {
      const intent: Intent = async (chain, context) => {
        const tokens = tokensOf(chain);
        const transfer = { ...payment, from: from.accountId, memo: memo || null };
        const asset = await checkFunds(transfer, chain);
        if (toChain !== chain.rid) return crossingIntent(parts, transfer, toChain, asset)(chain, context);
        const refusal = refusalOf(transfer, asset, await termsOf(transfer, tokens));
        if (refusal) throw new PaymentRefusedError(refusal);
        return tokens.planTransfer(transfer, context);
      };
      if (!byLink) return transactions.request(from.chainRid, intent);
      const order = askedByLink(ownOrder(from.chainRid, intent));
      return transactions.request(from.chainRid, intent, order).then(offeredByLink);
    },
  };
}

async function checkFunds({ from, assetId, amount }: Transfer, chain: Chain): Promise<Asset> {
  const [asset, balance] = await Promise.all([
    assetOn(chain, assetId),
    tokensOf(chain).balance(from, assetId),
  ]);
  if (amount > balance) {
    throw new PaymentRefusedError(
      `The account holds ${formatBalance({ asset, amount: balance })}, which is less than ${formatBalance({ asset, amount })}. Send less, or add to it first.`,
    );
  }
  return asset;
}
