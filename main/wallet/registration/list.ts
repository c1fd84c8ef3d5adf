import { sameAccount } from '../../../shared/contract/call.ts';
import type { RegistrationRecord } from '../../store/tables/registrations.ts';
import type { RegistrationDependencies } from './dependencies.ts';

/** Someone else opens such an account, so its login is a step of its own. */
export function loginFollows({ application: { way, login } }: RegistrationRecord): boolean {
  return login !== null && (way.kind === 'admin' || way.kind === 'server');
}

/** The accounts that wait to be opened. One that is done is forgotten. */
export async function listRegistrations({ store, chains }: RegistrationDependencies) {
  const [all, views, accounts, logins] = await Promise.all([
    store.registrations.list(),
    chains.views(),
    store.accounts.list(),
    store.logins.list(),
  ]);
  const joined = logins.filter(({ seenAt }) => seenAt !== null);
  const done = all.filter((each) => (loginFollows(each) ? joined : accounts).some(sameAccount(each)));
  await Promise.all(done.map((each) => store.registrations.remove(each)));
  return views.flatMap((chain) =>
    all
      .filter((each) => each.chainRid === chain.rid && !done.includes(each))
      .map(({ accountId, application }) => ({ chain, accountId, kind: application.way.kind })),
  );
}
