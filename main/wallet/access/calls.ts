import { formatBalance } from '../../../shared/assets.ts';
import { type AccessChange, NEW_KEY } from '../../../shared/contract/access.ts';
import type { AccountRef, Requested } from '../../../shared/contract/call.ts';
import { expectedFailure } from '../../../shared/errors.ts';
import { tokensOf } from '../../chain.ts';
import { readStructure } from '../../postchain/structure.ts';
import { abilitiesUnder } from '../../review/abilities.ts';
import { describeChange } from '../../review/changes.ts';
import { earlyStartWarnings } from '../../review/descriptors.ts';
import { type Facts, NO_FACTS } from '../../review/facts.ts';
import type { Intent } from '../../signing/draft.ts';
import type { Transactions } from '../../signing/transactions.ts';
import { walletFacts } from '../../signing/wallet-facts.ts';
import type { Store } from '../../store/store.ts';
import { momentAfter } from '../../tokens/rules.ts';
import { readActors } from '../accounts/actors.ts';
import { ledgerOf } from '../accounts/reading.ts';
import type { Calls } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import { type AccessState, checkChange, checkNoLoginKey, readAccessState } from './checks.ts';
import { AccessError, readDescriptorStatuses, viewOf } from './descriptor-status.ts';
import { mainKeyUsage } from './key-usage.ts';
import { readDescriptorRecords } from './records.ts';

interface Dependencies {
  host: Host;
  store: Store;
  chains: Chains;
  keyStore: KeyStore;
  transactions: Transactions;
}

export function accessCalls(deps: Dependencies): Calls<'access'> {
  const { store, chains, keyStore, transactions, host } = deps;

  async function visit({ chainRid }: AccountRef) {
    const chain = await chains.open(chainRid);
    const [wallet, last] = await Promise.all([walletFacts(store, chainRid), chain.client.lastBlock()]);
    const facts: Facts = { ...NO_FACTS, wallet };
    return { client: chain.client, tokens: tokensOf(chain), moment: momentAfter(last), facts };
  }

  async function check(change: AccessChange, accessState: AccessState) {
    if ('descriptor' in change) await checkNoLoginKey(change.descriptor, store);
    await checkChange(change, accessState);
  }

  function request(
    { chainRid, accountId }: AccountRef,
    change: AccessChange,
    declined?: () => Promise<void>,
  ): Promise<Requested> {
    const intent: Intent = async (chain, context) => {
      const tokens = tokensOf(chain);
      await check(change, await readAccessState(tokens, accountId, context.moment, host.clock.now()));
      return tokens.access.planChanges(accountId, [change], context);
    };
    return transactions.request(chainRid, intent, { declined });
  }

  return {
    'access.terms': async ({ chainRid }) => tokensOf(await chains.open(chainRid)).access.terms(),

    async 'access.show'({ account }) {
      const { tokens, moment, facts } = await visit(account);
      const reading = readDescriptorStatuses(tokens, account.accountId, moment);
      const [statuses, points, subscription] = await Promise.all([
        reading,
        tokens.access.points(account.accountId, moment.time),
        tokens.access.subscriptions?.of(account.accountId) ?? null,
        // An account that is gone fails them all, and only the first says so.
      ]).catch((error: unknown) => reading.then(() => Promise.reject(error)));
      return { descriptors: statuses.map((each) => viewOf(each, facts)), moment, points, subscription };
    },

    'access.records': async ({ account }) =>
      readDescriptorRecords(store, ledgerOf(await chains.open(account.chainRid), account)),

    async 'access.stored'({ account }) {
      const [listed, { keyInWords }] = await Promise.all([
        store.accessLog.listed(account),
        readActors(store),
      ]);
      return listed.map((each) => ({ id: each.id, signers: each.signers, sentence: keyInWords(each) }));
    },

    async 'access.abilities'({ account, id }) {
      const { client, tokens, moment } = await visit(account);
      const status = (await readDescriptorStatuses(tokens, account.accountId, moment)).find(
        (each) => each.id === id,
      );
      if (!status) throw new AccessError('That key has no access to this account any more.');
      const [handlers, { callables }] = await Promise.all([
        tokens.access.authHandlers(),
        readStructure(client),
      ]);
      const declares = (name: string) => callables.some(({ mount }) => mount === name);
      return abilitiesUnder(handlers, status, { rid: account.chainRid, declares });
    },

    async 'access.preview'({ account, change }) {
      const { tokens, moment, facts } = await visit(account);
      const accessState = await readAccessState(tokens, account.accountId, moment, host.clock.now());
      const { sentence, warnings } = describeChange(change, {
        account: account.accountId,
        facts: { ...withNewKey(facts), descriptorsOf: () => accessState.statuses },
      });
      try {
        await check(change, accessState);
        const isDropped = change.kind === 'add' && !accessState.terms.keepsEarlyKeys;
        if (isDropped) warnings.push(...earlyStartWarnings(change.descriptor));
        return { sentence, warnings, refusal: null };
      } catch (error) {
        return { sentence, warnings: [], refusal: expectedFailure(error) };
      }
    },

    async 'access.change'({ account, change }) {
      if (change.kind !== 'add' || !change.descriptor.signers.includes(NEW_KEY))
        return request(account, change);
      const leaks = await store.rescues.leaks();
      const phrase = keyStore.summary.phrases.find((id) => !leaks.includes(id));
      if (!phrase) throw new AccessError('A new key needs a recovery phrase. Make one under Access → Keys.');
      const { id } = await keyStore.change((vault) => vault.deriveKey(phrase, 'chromia'));
      const discard = () => keyStore.change((vault) => vault.discardDerivedKey(id));
      const signers = change.descriptor.signers.map((signer) => (signer === NEW_KEY ? id : signer));
      try {
        return await request(account, { ...change, descriptor: { ...change.descriptor, signers } }, discard);
      } catch (error) {
        await discard();
        throw error;
      }
    },

    'access.mainKeyUsage': ({ account }) => mainKeyUsage(deps, account),

    'access.renew': ({ account: { chainRid, accountId }, assetId }) =>
      transactions.request(chainRid, async (chain, context) => {
        const tokens = tokensOf(chain);
        const { subscriptions } = tokens.access;
        const subscription = await subscriptions?.of(accountId);
        if (!subscriptions || !subscription)
          throw new AccessError('This account has no subscription to renew.');
        const price = subscription.prices.find(({ asset }) => asset.id === assetId);
        if (!price) throw new AccessError('The subscription cannot be paid in that asset. Choose another.');
        const amount = await tokens.balance(accountId, assetId);
        if (amount < price.amount) {
          throw new AccessError(
            `Renewing costs ${formatBalance(price)}, and the account holds ${formatBalance({ ...price, amount })}. Add to it first.`,
          );
        }
        return subscriptions.planRenewal(accountId, assetId, context);
      }),
  };
}

function withNewKey({ wallet, ...facts }: Facts): Facts {
  const known = wallet && {
    names: new Map(wallet.names).set(NEW_KEY, 'a new key'),
    keys: new Set(wallet.keys).add(NEW_KEY),
  };
  return { ...facts, wallet: wallet && { ...wallet, ...known } };
}
