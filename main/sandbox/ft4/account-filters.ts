import { type Context, Module } from '../dapp/module.ts';
import { bytes, list, nullable, text } from '../dapp/types.ts';
import { accountView, descriptorView } from './account-queries.ts';
import { accounts } from './accounts.ts';
import { descriptorSigners, descriptors, mainDescriptors, type StoredDescriptor } from './descriptors.ts';
import { Page, pageOf, paging } from './pages.ts';
import { pointStates } from './rate-limit.ts';
import { settingsOf } from './settings.ts';

/** Lists across all accounts. A filter's null field lets every row through. */
export const accountFilters = new Module('lib.ft4.external.accounts', 'ft4');

const ids = nullable(list(bytes));
const id = nullable(bytes);
type IdFilter = Uint8Array | Uint8Array[] | null | undefined;

const accountRows = ({ db }: Context, id: IdFilter) =>
  id && db.all(accounts, { id }).map(({ rowid }) => rowid);
const descriptorRows = ({ db }: Context, id: IdFilter) =>
  id && db.all(descriptors, { id }).map(({ rowid }) => rowid);

function fullView(context: Context, descriptor: StoredDescriptor) {
  const account_type = accountView(context, descriptor.account).type;
  return { ...descriptorView(context, descriptor), account_type, ctr: descriptor.ctr };
}

const AccountFilter = accountFilters.struct('account_filter', { ids, type: nullable(text) });

accountFilters.query(
  'get_accounts_filtered',
  { account_filter: AccountFilter, ...paging },
  Page,
  (context, args) => {
    const where = { id: args.account_filter.ids, type: args.account_filter.type };
    return pageOf(context, args, { entity: accounts, where }, ({ id, type }) => ({ id, type }));
  },
);

const DescriptorFilter = accountFilters.struct('account_auth_descriptor_filter', { ids, account_id: id });

accountFilters.query(
  'get_account_auth_descriptors_filtered',
  { account_auth_descriptor_filter: nullable(DescriptorFilter), ...paging },
  Page,
  (context, { account_auth_descriptor_filter: filter, ...args }) => {
    const where = { id: filter?.ids, account: accountRows(context, filter?.account_id) };
    return pageOf(context, args, { entity: descriptors, where }, (descriptor) =>
      fullView(context, descriptor),
    );
  },
);

const MainFilter = accountFilters.struct('main_account_auth_descriptor_filter', {
  account_ids: ids,
  account_auth_descriptor_id: id,
});

accountFilters.query(
  'get_main_auth_descriptors_filtered',
  { main_account_auth_descriptor_filter: nullable(MainFilter), ...paging },
  Page,
  (context, { main_account_auth_descriptor_filter: filter, ...args }) => {
    const where = {
      account: accountRows(context, filter?.account_ids),
      auth_descriptor: descriptorRows(context, filter?.account_auth_descriptor_id),
    };
    return pageOf(context, args, { entity: mainDescriptors, where }, (main) =>
      fullView(context, context.db.get(descriptors, { rowid: main.auth_descriptor })),
    );
  },
);

const SignerFilter = accountFilters.struct('auth_descriptor_signer_filter', { ids, auth_descriptor_id: id });

accountFilters.query(
  'get_auth_descriptor_signers_filtered',
  { auth_descriptor_signer_filter: nullable(SignerFilter), ...paging },
  Page,
  (context, { auth_descriptor_signer_filter: filter, ...args }) => {
    const where = {
      id: filter?.ids,
      account_auth_descriptor: descriptorRows(context, filter?.auth_descriptor_id),
    };
    return pageOf(context, args, { entity: descriptorSigners, where }, (signer) => {
      const descriptor = context.db.get(descriptors, { rowid: signer.account_auth_descriptor });
      const { account_id, account_type, ...own } = fullView(context, descriptor);
      const prefixed = Object.entries(own).map(([field, value]) => [
        `account_auth_descriptor_${field}`,
        value,
      ]);
      return { id: signer.id, account_id, account_type, ...Object.fromEntries(prefixed) };
    });
  },
);

const PointFilter = accountFilters.struct('rl_state_filter', { account_ids: ids });

accountFilters.query(
  'get_rl_states_filtered',
  { rl_state_filter: nullable(PointFilter), ...paging },
  Page,
  (context, args) => {
    const where = { account: accountRows(context, args.rl_state_filter?.account_ids) };
    const { recovery_time } = settingsOf(context).rateLimit;
    return pageOf(context, args, { entity: pointStates, where }, ({ account, points, last_update }) => {
      const { id, type } = accountView(context, account);
      return { account_id: id, account_type: type, points, last_update, recovery_time };
    });
  },
);
