import { type AccountRef, sameAccount } from '../../../shared/contract/call.ts';
import { signerKind } from '../../../shared/ids.ts';
import { tokensOf } from '../../chain.ts';
import type { RegistrationRecord } from '../../store/tables/registrations.ts';
import { planOf } from '../../tokens/plan.ts';
import type { Calls } from '../calls.ts';
import { SANDBOX } from '../chains/presets.ts';
import { beginLogin } from '../logins/begin.ts';
import { requestFromServer } from './by-server.ts';
import { adminCommand } from './command.ts';
import type { RegistrationDependencies } from './dependencies.ts';
import { checkNoDeposit } from './deposits.ts';
import { NoDepositError, NotOfferedError, RegistrationError } from './errors.ts';
import { readOffers } from './offers.ts';
import { checkDepositMethod } from './opening.ts';
import { byDeposit, readProgress } from './progress.ts';
import { accountFor, requestRegistration } from './register.ts';
import { offersVouchers, voucherOperation } from './vouchers.ts';

export function registrationCalls(
  deps: RegistrationDependencies,
): Calls<'registration', 'registration.list'> {
  const { store, chains, keyStore, transactions, sync, announce } = deps;

  async function find(account: AccountRef): Promise<RegistrationRecord> {
    const registration = (await store.registrations.list()).find(sameAccount(account));
    if (registration) return registration;
    throw new RegistrationError('That account is no longer waiting to be opened.');
  }

  return {
    'registration.offers': async ({ chainRid }) => readOffers(deps, await chains.open(chainRid)),

    'registration.openWithKey': ({ chainRid, key }) =>
      requestRegistration(deps, chainRid, {
        signers: [key],
        required: 1,
        way: { kind: 'open' },
        login: null,
      }),

    async 'registration.start'({ chainRid, application }) {
      const { way, signers } = application;
      const request = async () => ({
        kind: 'requested' as const,
        ...(await requestRegistration(deps, chainRid, application)),
      });
      if (way.kind === 'open' || way.kind === 'app' || way.kind === 'strategy') return request();

      const [chain, held] = await Promise.all([chains.open(chainRid), keyStore.held()]);
      const { accountId } = await accountFor(application, chain, store);
      const registration = { chainRid, accountId, application };
      if (way.kind === 'server' || way.kind === 'admin') await checkNoDeposit(chain, accountId);
      if (way.kind === 'server') {
        if (way.url !== null)
          return { kind: 'requested', ...(await requestFromServer(deps, registration, way.url)) };
      } else if (way.kind === 'admin') {
        const { admin } = await tokensOf(chain).registrar.options();
        if (!admin) throw new NotOfferedError();
        if (admin.key && held.has(admin.key)) return request();
      } else {
        await checkDepositMethod(way, chain);
        if (!signers.some((signer) => held.has(signer))) {
          throw new RegistrationError(
            'Only the owners can claim a deposit, and this wallet holds none of those keys.',
          );
        }
      }
      await store.registrations.save(registration);
      announce('registration');
      return { kind: 'pending', account: { chainRid, accountId } };
    },

    async 'registration.progress'({ account }) {
      const chain = await chains.open(account.chainRid);
      const registration = (await store.registrations.list()).find(sameAccount(account));
      if (!registration) return { state: 'done' };
      const progress = await readProgress(registration, chain, store);
      if (progress.state === 'done') await store.registrations.remove(account);
      const isOpen = progress.state === 'done' || progress.state === 'needs login';
      // A chain is searched for new accounts only now and then.
      if (isOpen && !(await store.accounts.list()).some(sameAccount(account)))
        void sync.refresh(account.chainRid);
      return progress;
    },

    async 'registration.practice'({ account }) {
      const { networkId, rid } = await chains.open(account.chainRid);
      if (networkId !== SANDBOX || rid !== (await (await chains.directoryOf(rid))?.economyChain()))
        return null;
      const [owner, ...others] =
        (await store.registrations.list()).find(sameAccount(account))?.application.signers ?? [];
      return { address: owner && others.length === 0 && signerKind(owner) === 'evm' ? owner : null };
    },

    async 'registration.finish'({ account }) {
      const registration = await find(account);
      const { application } = registration;
      const { state } = await readProgress(registration, await chains.open(account.chainRid), store);
      if (state === 'needs deposit') throw new NoDepositError();
      if (state === 'deposited') {
        return requestRegistration(deps, account.chainRid, {
          ...application,
          way: byDeposit(application.way),
        });
      }
      const login =
        state === 'needs login' && application.login && (await beginLogin(deps, account, application.login));
      if (login && login.kind === 'requested') return login;
      throw new RegistrationError(
        {
          'needs operator': "The chain's operator has not opened this account yet.",
          'needs server': 'The auth server has not opened this account yet.',
          'needs login': 'This account is open and logged in already.',
          done: 'This account is open already.',
        }[state],
      );
    },

    async 'registration.claim'({ chainRid, key }) {
      const chain = await chains.open(chainRid);
      const { registrar } = tokensOf(chain);
      const owner = { signers: [key], required: 1, login: null };
      const { accountId } = await accountFor(owner, chain, store);
      const [{ open, closings }, waiting] = await Promise.all([
        registrar.options(),
        registrar.deposits?.waitingFor(accountId),
      ]);
      if (!waiting)
        throw new RegistrationError('That deposit no longer waits: its sender has taken it back.');
      if (!closings.includes(null)) return null;
      if (open) return requestRegistration(deps, chainRid, { ...owner, way: { kind: 'open' } });
      const [claim, other] = waiting.claims;
      // Where the chain does not tell the amounts, only the user knows which asset can pay.
      if (!claim || (claim.price && other?.kind === claim.kind && !waiting.amounts)) return null;
      return requestRegistration(deps, chainRid, { ...owner, way: { kind: 'deposit', assetId: null } });
    },

    async 'registration.forget'({ account }) {
      await store.registrations.remove(account);
      announce('registration');
    },

    async 'registration.addVoucher'({ chainRid, code }) {
      if (code === '') throw new RegistrationError('Enter the code that the voucher will have.');
      const chain = await chains.open(chainRid);
      if (!(await offersVouchers(chain))) throw new RegistrationError('This chain has no vouchers.');
      const key = (await tokensOf(chain).registrar.options()).admin?.key;
      if (!key || !(await keyStore.held()).has(key)) {
        return {
          kind: 'pass on',
          command: adminCommand(voucherOperation(code, chain.facts.hashVersion), chainRid),
        };
      }
      const request = await transactions.request(chainRid, async (_, { hashVersion }) =>
        planOf([voucherOperation(code, hashVersion)], [key]),
      );
      return { kind: 'requested', ...request };
    },
  };
}
