import { ensure } from '../dapp/errors.ts';
import { type Context, Module } from '../dapp/module.ts';
import { bigInteger, bytes, nullable, text } from '../dapp/types.ts';
import { assetOf } from '../ft4/assets.ts';
import { authenticate } from '../ft4/auth.ts';
import { loginConfigs, timeToLive } from '../ft4/auth-queries.ts';
import { authHandlers } from '../ft4/handlers.ts';
import { lockAsset, unlockAsset } from '../ft4/locking.ts';
import { DAY } from '../ft4/settings.ts';
import { registerAccount, registerOperations } from '../ft4/strategies/registration.ts';

const MAX_NAME_LENGTH = 40;
const STAKE = 'STAKE';

/** A small app with what real ones add to FT4: a flag of its own, logins, a registration and locked assets. */
export const workshop = new Module('workshop', 'workshop');

const names = workshop.entity(
  'name',
  { account_id: bytes, name: text },
  { keys: [['account_id'], ['name']] },
);

loginConfigs.extend(workshop, { name: 'profile', flags: ['profile'], rules: timeToLive(DAY) });
loginConfigs.extend(workshop, {
  name: 'spend',
  flags: ['T'],
  rules: ['and', timeToLive(DAY / 24), ['le', 'op_count', 10]],
});

authHandlers.extend(workshop, { scope: 'workshop', flags: ['T'] });
authHandlers.extend(workshop, { scope: 'workshop.rename', flags: ['profile'] });

function setName({ db }: Context, account_id: Uint8Array, name: string): void {
  ensure(
    name.length >= 1 && name.length <= MAX_NAME_LENGTH,
    `A name must have 1 to ${MAX_NAME_LENGTH} characters`,
  );
  db.delete(names, { account_id });
  ensure(!db.find(names, { name }), 'That name is taken');
  db.create(names, { account_id, name });
}

// Stands after a strategy operation, in the place of `ft4.register_account`.
registerOperations.extend(workshop, 'workshop.register');
workshop.operation('register', { name: text }, (context, { name }) =>
  setName(context, registerAccount(context).id, name),
);

workshop.operation('rename', { name: text }, (context, { name }) =>
  setName(context, authenticate(context).account.id, name),
);

workshop.query(
  'get_name',
  { account_id: bytes },
  nullable(text),
  ({ db }, where) => db.find(names, where)?.name ?? null,
);

const stake = { asset_id: bytes, amount: bigInteger };

workshop.operation('stake', stake, (context, { asset_id, amount }) =>
  lockAsset(context, STAKE, authenticate(context).account, assetOf(context, asset_id), amount),
);

workshop.operation('unstake', stake, (context, { asset_id, amount }) =>
  unlockAsset(context, STAKE, authenticate(context).account, assetOf(context, asset_id), amount),
);
