import { type Asset, formatBalance } from '../../../shared/assets.ts';
import { InvalidHexError } from '../../../shared/bytes.ts';
import { type AccountRef, sameAccount } from '../../../shared/contract/call.ts';
import type { Input } from '../../../shared/contract/index.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { SignerId } from '../../../shared/ids.ts';
import type { Warning } from '../../../shared/review.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { NO_FACTS } from '../../review/facts.ts';
import { recipientWarnings } from '../../review/recipient.ts';
import type { Intent } from '../../signing/draft.ts';
import { type Order, ownOrder, type Proposable } from '../../signing/order.ts';
import type { Transactions } from '../../signing/transactions.ts';
import { walletFacts } from '../../signing/wallet-facts.ts';
import type { Store } from '../../store/store.ts';
import type { Transfer } from '../../tokens/tokens.ts';
import { claimWarnings, isOpenedBy, lookUpAccounts } from '../accounts/lookup.ts';
import { refusalOf, TO_ITSELF, termsOf } from '../accounts/recipient.ts';
import { assetOn } from '../assets/issuing.ts';
import type { Calls } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import { crossChainIntent } from '../cross-chain/planning.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import { accountNamed } from './by-name.ts';

const BY_LINK: Warning = {
  code: 'by-link',
  severity: 'caution',
  message:
    'A link asked for this payment, and any page can open such a link. Approve it only if you expected it.',
};

const CLAIMED_AS_OWN: Warning = {
  code: 'claimed-account',
  severity: 'danger',
  message:
    'This account is in your wallet on a node’s word: its id follows from none of the keys that you have. Go on only if you know the account: for instance, because you added your key to it.',
};

/** Text with such a run is meant as an id, and is told which of its characters is wrong. */
const PART_OF_ID = /[0-9a-f]{8}|^\s*0x/i;

export class PaymentRefusedError extends LatchkeyError {
  override name = 'PaymentRefusedError';
}

interface Dependencies {
  host: Host;
  store: Store;
  keyStore: KeyStore;
  chains: Chains;
  transactions: Transactions;
}

export function paymentCalls(deps: Dependencies): Calls<'payments'> {
  const { store, chains, keyStore, transactions } = deps;

  return {
    async 'payments.findRecipient'({ from, toChain = from.chainRid, typed }) {
      const tokens = tokensOf(await chains.open(toChain));
      const named = await accountNamed(store, { chainRid: toChain, tokens }, typed);
      const { ids, via, signer } = await lookUpAccounts(named ?? typed, tokens, await keyStore.held()).catch(
        (error) => {
          if (!(error instanceof InvalidHexError) || PART_OF_ID.test(typed)) throw error;
          throw new PaymentRefusedError(
            'No contact on this chain has that name, and it is not an account id, a public key or an EVM address.',
          );
        },
      );
      const others = ids.filter((id) => id !== from.accountId || toChain !== from.chainRid);
      if (others.length === 0) throw new PaymentRefusedError(TO_ITSELF);

      const wallet = await walletFacts(store, toChain);
      const found = others.map(async (id) => ({
        id,
        via,
        signer,
        name: wallet.names.get(id) ?? null,
        // The review tells whether one's own id on another chain is one's own there too.
        warnings: [
          ...(await claimsOf(deps, { chainRid: toChain, accountId: id }, signer)),
          ...(id === from.accountId ? [] : recipientWarnings(id, { ...NO_FACTS, wallet })),
        ],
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

    'payments.draft': async (payment) => transactions.requestOrder(await paymentOrder(deps, payment)),
  };
}

export async function paymentOrder(
  deps: Dependencies,
  { from, byLink, signer, toChain = from.chainRid, memo, ...payment }: Input<'payments.draft'>,
): Promise<Order & Proposable> {
  const intent: Intent = async (chain, context) => {
    const tokens = tokensOf(chain);
    const transfer = { ...payment, from: from.accountId, memo: memo || null };
    const asset = await checkFunds(transfer, chain);
    if (toChain !== chain.rid) return crossChainIntent(deps, transfer, toChain, asset)(chain, context);
    const refusal = refusalOf(transfer, asset, await termsOf(transfer, tokens));
    if (refusal) throw new PaymentRefusedError(refusal);
    return tokens.planTransfer(transfer, context);
  };
  const claims = await claimsOf(deps, { chainRid: toChain, accountId: payment.to }, signer);
  const warnings = [...claims, ...(byLink ? [BY_LINK] : [])];
  return { ...ownOrder(from.chainRid, intent), warnings, proposerWarnings: warnings };
}

/** A node names the accounts of a key that was typed, and also those that are listed as the wallet's own. */
async function claimsOf(
  { store, chains, keyStore }: Dependencies,
  to: AccountRef,
  signer: SignerId | undefined,
): Promise<Warning[]> {
  if (signer) return claimWarnings(to.accountId, signer, tokensOf(await chains.open(to.chainRid)));
  if ((await store.accounts.list()).find(sameAccount(to))?.watched !== false) return [];
  const [held, chain] = await Promise.all([keyStore.held(), chains.open(to.chainRid)]);
  return (await isOpenedBy([...held], to.accountId, tokensOf(chain))) ? [] : [CLAIMED_AS_OWN];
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
