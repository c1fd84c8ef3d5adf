import { equalBytes } from '../../../shared/bytes.ts';
import { fail } from '../dapp/errors.ts';
import { type Context, Module } from '../dapp/module.ts';
import { tuple } from '../dapp/records.ts';
import { boolean, bytes, gtv, integer, list, nullable, text } from '../dapp/types.ts';
import { accountOf, accounts } from './accounts.ts';
import {
  AuthType,
  descriptorSigners,
  descriptors,
  isMain,
  namesSigner,
  type StoredDescriptor,
} from './descriptors.ts';
import { Page, pageOf, paging } from './pages.ts';
import { pointStates } from './rate-limit.ts';
import { stateOfRules } from './rules.ts';
import { DescriptorSettings, RateLimitSettings, settingsOf } from './settings.ts';

export const accountQueries = new Module('lib.ft4.external.accounts', 'ft4');

const AccountView = {
  ...tuple(accounts.attributes),
  structure: {
    type: 'struct',
    definition: 'lib.ft4.core.accounts:account',
    definition_type: 'ENTITY',
    mutable: 0,
  },
};
const DescriptorView = tuple({
  id: bytes,
  account_id: bytes,
  auth_type: AuthType,
  args: gtv,
  rules: gtv,
  created: integer,
});

export function accountView({ db }: Context, rowid: number) {
  const { id, type } = db.get(accounts, { rowid });
  return { id, type };
}

export function descriptorView(context: Context, descriptor: StoredDescriptor) {
  const { id, account, auth_type, args, rules, created } = descriptor;
  return { id, account_id: accountView(context, account).id, auth_type, args, rules, created };
}

/** None, for an account that does not exist. */
export function descriptorsOfAccount({ db }: Context, id: Uint8Array): StoredDescriptor[] {
  const account = db.find(accounts, { id });
  return account ? db.all(descriptors, { account: account.rowid }) : [];
}

function findDescriptor(context: Context, accountId: Uint8Array, id: Uint8Array) {
  return descriptorsOfAccount(context, accountId).find((descriptor) => equalBytes(descriptor.id, id));
}

const found = <T>(record: T | undefined) => record ?? fail('No records found');
const ids = { account_id: bytes, auth_descriptor_id: bytes };

accountQueries.query(
  'get_config',
  {},
  tuple({ rate_limit: RateLimitSettings, auth_descriptor: DescriptorSettings }),
  (context) => ({
    rate_limit: settingsOf(context).rateLimit,
    auth_descriptor: settingsOf(context).descriptors,
  }),
);

accountQueries.query('get_account_by_id', { id: bytes }, nullable(AccountView), ({ db }, { id }) => {
  const account = db.find(accounts, { id });
  return account ? { id, type: account.type } : null;
});

accountQueries.query('get_accounts_by_signer', { id: bytes, ...paging }, Page, (context, args) =>
  pageOf(context, args, { entity: descriptorSigners, where: { id: args.id } }, (signer) =>
    accountView(context, context.db.get(descriptors, { rowid: signer.account_auth_descriptor }).account),
  ),
);

accountQueries.query('get_accounts_by_auth_descriptor_id', { id: bytes, ...paging }, Page, (context, args) =>
  pageOf(
    context,
    args,
    { entity: descriptors, where: { id: args.id } },
    ({ account }) => accountView(context, account).id,
  ),
);

accountQueries.query(
  'get_accounts_by_type',
  { type: text, ...paging, page_size: integer },
  Page,
  (context, args) => pageOf(context, args, { entity: accounts, where: { type: args.type } }, ({ id }) => id),
);

accountQueries.query('get_account_auth_descriptors', { id: bytes }, list(DescriptorView), (context, { id }) =>
  descriptorsOfAccount(context, id).map((descriptor) => descriptorView(context, descriptor)),
);

accountQueries.query(
  'get_account_auth_descriptors_by_signer',
  { account_id: bytes, signer: bytes },
  list(DescriptorView),
  (context, { account_id, signer }) =>
    descriptorsOfAccount(context, account_id)
      .filter((descriptor) => namesSigner(descriptor, signer))
      .map((descriptor) => descriptorView(context, descriptor)),
);

accountQueries.query(
  'get_account_auth_descriptor_by_id',
  { account_id: bytes, id: bytes },
  DescriptorView,
  (context, { account_id, id }) => descriptorView(context, found(findDescriptor(context, account_id, id))),
);

accountQueries.query(
  'get_account_main_auth_descriptor',
  { account_id: bytes },
  DescriptorView,
  (context, args) => {
    const main = descriptorsOfAccount(context, args.account_id).find((descriptor) =>
      isMain(context, descriptor),
    );
    return descriptorView(context, found(main));
  },
);

accountQueries.query(
  'get_auth_descriptor_counter',
  ids,
  nullable(integer),
  (context, args) => findDescriptor(context, args.account_id, args.auth_descriptor_id)?.ctr ?? null,
);

accountQueries.query('is_auth_descriptor_valid', ids, boolean, (context, args) => {
  const { rules, ctr } = found(findDescriptor(context, args.account_id, args.auth_descriptor_id));
  return stateOfRules(context, rules, ctr) === 'usable';
});

accountQueries.query(
  'get_account_rate_limit_last_update',
  { account_id: bytes },
  tuple({ points: integer, last_update: integer }),
  (context, { account_id }) => {
    if (!settingsOf(context).rateLimit.active) return { points: 0, last_update: 0 };
    const { points, last_update } = context.db.get(pointStates, {
      account: accountOf(context, account_id).rowid,
    });
    return { points, last_update };
  },
);
