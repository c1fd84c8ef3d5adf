import { fromTypedHex } from '../../../shared/bytes.ts';
import { sameAccount } from '../../../shared/contract/call.ts';
import type { LoginView } from '../../../shared/contract/logins.ts';
import { SignerId } from '../../../shared/ids.ts';
import { visible } from '../../../shared/text.ts';
import { tokensOf } from '../../chain.ts';
import { rightsInWords } from '../../review/descriptors.ts';
import { fullReceiptOf } from '../../signing/outbox.ts';
import { momentAfter } from '../../tokens/rules.ts';
import { startAt } from '../access/checks.ts';
import type { Calls } from '../calls.ts';
import { beginLogin, grantOrder } from './begin.ts';
import type { LoginDependencies } from './dependencies.ts';
import { LoginError, rightsUnder } from './terms.ts';

export function loginCalls(deps: LoginDependencies): Calls<'logins'> {
  const { store, chains, logins, approvals, transactions, host } = deps;
  return {
    async 'logins.list'({ account }) {
      const [all, keys] = await Promise.all([store.logins.list(), store.keys.list()]);
      const views = all
        .filter(sameAccount(account))
        .map(async ({ key, descriptor, keeping, seenAt, leaving }): Promise<LoginView[]> => {
          const state = seenAt === null ? await store.logins.attempt(key) : 'active';
          // Its review or its offer is still open, or was left unanswered.
          if (state === null) return [];
          const name = keys.find(({ id }) => id === key)?.name;
          return [
            {
              key,
              name: name === undefined ? null : visible(name),
              rights: rightsInWords(descriptor),
              keeping,
              state: leaving ? 'leaving' : state,
              trouble: logins.trouble.get(key),
            },
          ];
        });
      return (await Promise.all(views)).flat();
    },

    async 'logins.preview'({ chainRid, terms }) {
      const chain = await chains.open(chainRid);
      const start = startAt(momentAfter(await chain.client.lastBlock()), host.clock.now());
      const rights = await rightsUnder(terms, tokensOf(chain), start);
      return { flags: rights.flags, rights: rightsInWords(rights) };
    },

    'logins.begin': ({ account, ...login }) => beginLogin(deps, account, login),

    async 'logins.grant'({ account, publicKey, terms }) {
      const key = SignerId.safeParse(fromTypedHex(publicKey)).data;
      if (!key) throw new LoginError('A public key has 66 hex digits. Check that all of it was copied.');
      const order = await grantOrder(deps, { account, key, terms });
      if (!order) return { kind: 'reused', key };
      return { kind: 'requested', ...approvals.ask(await transactions.prepare(order)) };
    },

    async 'logins.unsigned'({ account }) {
      const entries = (await store.outbox.live()).filter(
        ({ chainRid, accounts }) => chainRid === account.chainRid && accounts.includes(account.accountId),
      );
      const receipts = await Promise.all(entries.map((entry) => fullReceiptOf(store, entry)));
      return receipts.filter(({ awaitsProgram }) => awaitsProgram);
    },

    'logins.countersign': ({ txRid, signature }) => transactions.countersign(txRid, fromTypedHex(signature)),

    'logins.end': ({ key }) => logins.end(key),
  };
}
