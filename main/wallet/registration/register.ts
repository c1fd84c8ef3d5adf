import type { Requested } from '../../../shared/contract/call.ts';
import type { RegistrationRequest } from '../../../shared/contract/registration.ts';
import type { Descriptor } from '../../../shared/descriptors.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import type { Intent } from '../../signing/draft.ts';
import type { Store } from '../../store/store.ts';
import { ifOffered } from '../../tokens/optional.ts';
import { momentAfter } from '../../tokens/rules.ts';
import { checkDescriptor } from '../../tokens/validation.ts';
import { startAt } from '../access/checks.ts';
import { rightsUnder } from '../logins/terms.ts';
import type { RegistrationDependencies } from './dependencies.ts';
import { checkNoDeposit } from './deposits.ts';
import { RegistrationError } from './errors.ts';
import { mainOf, type Owners, openingOf } from './opening.ts';

/** The account that an application would open, if it is not there yet. */
export async function accountFor(application: Owners, chain: Chain, store: Store) {
  const tokens = tokensOf(chain);
  const main = await mainOf(application, chain, store);
  const accountId = tokens.registrar.accountIdFor(main);
  if (!(await ifOffered(tokens.accountExists(accountId), false))) return { main, accountId };
  throw new RegistrationError(
    `${main.signers.length > 1 ? 'Those keys have' : 'That key has'} opened an account on this chain already. Choose another key, or a new one.`,
  );
}

/** Requests the transaction that opens the account, with its login if it has one. */
export async function requestRegistration(
  deps: RegistrationDependencies,
  chainRid: ChainRid,
  application: RegistrationRequest,
): Promise<Requested> {
  const { store, chains, transactions, logins, host } = deps;
  const intentFor =
    (login: Descriptor | null): Intent =>
    async (chain, context) => {
      const { registrar, access } = tokensOf(chain);
      const { main } = await accountFor(application, chain, store);
      if (login) checkDescriptor(login, await access.terms(), context.moment);
      const opening = await openingOf(application, main, chain);
      return registrar.plan({ ...opening, login }, context);
    };
  // A deposit can arrive while the review is open.
  async function check() {
    if (application.way.kind !== 'app' && application.way.kind !== 'admin') return;
    const chain = await chains.open(chainRid);
    await checkNoDeposit(
      chain,
      tokensOf(chain).registrar.accountIdFor(await mainOf(application, chain, store)),
    );
  }
  if (!application.login) return transactions.request(chainRid, intentFor(null), { check });

  const chain = await chains.open(chainRid);
  const { accountId } = await accountFor(application, chain, store);
  const start = startAt(momentAfter(await chain.client.lastBlock()), host.clock.now());
  const rights = await rightsUnder(application.login.terms, tokensOf(chain), start);
  return logins.requestWithNewKey(
    { chainRid, accountId },
    rights,
    application.login.keeping,
    intentFor,
    check,
  );
}
