import { equalBytes } from '../../../shared/bytes.ts';
import type { Gtv } from '../../postchain/gtv/value.ts';
import { fail } from '../dapp/errors.ts';
import { type Context, ExtensionPoint, Module } from '../dapp/module.ts';
import { boolean, bytes, fromGtv, gtv, list, nullable, text, withDefault } from '../dapp/types.ts';
import { descriptorsOfAccount } from './account-queries.ts';
import { hasFlags, namesSigner } from './descriptors.ts';
import { authHandlers, handlerFor, messageTemplate } from './handlers.ts';
import { DAY } from './settings.ts';

export const loginModel = new Module('lib.ft4.core.auth');
export const authQueries = new Module('lib.ft4.external.auth', 'ft4');

/** The flags and rules that a dapp suggests for a login key. The chain does not enforce them. */
export const loginConfigs = new ExtensionPoint<{ name: string; flags: string[]; rules: Gtv }>();

export const timeToLive = (milliseconds: number): Gtv => ['lt', 'relative_block_time', milliseconds];

const LoginConfig = loginModel.struct('_login_config', { flags: list(text), rules: nullable(gtv) });
const Handler = authQueries.struct('_auth_handler_client', {
  name: text,
  flags: list(text),
  dynamic: boolean,
});

authQueries.query(
  'get_login_config',
  { name: withDefault(nullable(text), null) },
  LoginConfig,
  (context, args) => {
    const name = args.name ?? 'default';
    const configs = [...loginConfigs.of(context), { name: 'default', flags: [], rules: timeToLive(DAY) }];
    const { flags, rules } =
      configs.find((config) => config.name === name) ??
      fail(`UNKNOWN LOGIN CONFIG: Unknown login configuration <${name}>`);
    return { flags, rules };
  },
);

authQueries.query('get_all_auth_handlers', {}, list(Handler), (context) =>
  authHandlers.of(context).map(({ scope, isOverridable, flags, choose }) => ({
    name: isOverridable ? `__override__${scope}` : scope,
    flags,
    dynamic: choose !== undefined,
  })),
);

authQueries.query('get_auth_handler_for_operation', { op_name: text }, Handler, (context, { op_name }) => {
  const { flags, choose } = handlerFor(context, op_name);
  return { name: op_name, flags, dynamic: choose !== undefined };
});

authQueries.query(
  'get_auth_flags',
  { op_name: text },
  list(text),
  (context, { op_name }) => handlerFor(context, op_name).flags,
);

authQueries.query(
  'get_auth_message_template',
  { op_name: text, op_args: nullable(gtv) },
  text,
  (context, { op_name, op_args }) =>
    messageTemplate(context, { name: op_name, args: fromGtv(list(gtv), op_args ?? []) }),
);

const call = { op_name: text, args: gtv, account_id: bytes };

authQueries.query(
  'get_first_allowed_auth_descriptor',
  { ...call, ad_ids: list(bytes) },
  nullable(bytes),
  (context, args) => firstAllowed(context, args, args.ad_ids),
);

authQueries.query(
  'get_first_allowed_auth_descriptor_by_signers',
  { ...call, signers: list(bytes) },
  nullable(bytes),
  (context, args) => {
    const { flags } = handlerFor(context, args.op_name);
    const ids = descriptorsOfAccount(context, args.account_id)
      .filter((own) => hasFlags(own, flags) && args.signers.some((signer) => namesSigner(own, signer)))
      .map(({ id }) => id);
    return firstAllowed(context, args, ids);
  },
);

/** Asks the handler's resolver alone: flags and rules are not looked at. */
function firstAllowed(
  context: Context,
  { op_name, args, account_id }: { op_name: string; args: Gtv; account_id: Uint8Array },
  ids: Uint8Array[],
): Uint8Array | null {
  const choose = ids.length > 0 && handlerFor(context, op_name).choose;
  if (!choose) return ids[0] ?? null;
  const owned = descriptorsOfAccount(context, account_id);
  const candidates = ids.flatMap((id) => owned.filter((descriptor) => equalBytes(descriptor.id, id)));
  return choose(context, fromGtv(list(gtv), args), candidates)?.id ?? null;
}
