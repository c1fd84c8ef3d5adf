import type { Gtv } from '../../postchain/gtv/value.ts';
import { ensure } from '../dapp/errors.ts';
import { type Context, ExtensionPoint, Module, type OperationContext } from '../dapp/module.ts';
import { type Fields, operationArguments, struct, type Values } from '../dapp/records.ts';
import { bytes, fromGtv, gtv, nullable, withDefault } from '../dapp/types.ts';
import { type Account, accountOf } from './accounts.ts';
import { deleteOtherExpired, descriptorOf, descriptors, type StoredDescriptor } from './descriptors.ts';
import { authHandlers, handlerFor } from './handlers.ts';
import { spendPoint } from './rate-limit.ts';
import { stateOfRules } from './rules.ts';
import { namesIn } from './settings.ts';
import { checkAddresses, checkKeys, evmMessage, evmSignaturesParameters, Signatures } from './signatures.ts';

const AUTH_OPERATIONS = ['ft4.ft_auth', 'ft4.evm_auth'];
const NEVER_AUTHORISED = [...AUTH_OPERATIONS, 'ft4.evm_signatures', 'nop', 'timeb', 'iccf_proof'];
const ADD_SIGNERS = ['ft4.register_account', 'ft4.add_auth_descriptor', 'ft4.update_main_auth_descriptor'];

export const authSettings = new Module('lib.ft4.core.auth');
export const authOperations = new Module('lib.ft4.external.auth', 'ft4');

/** Runs once the account is known, and may refuse the operation. */
export const beforeAuthentication = new ExtensionPoint<
  (context: OperationContext, account: Account) => void
>();

/** The mount names of the registration strategies. One takes an auth operation's place before a registration. */
export const strategyNames = new ExtensionPoint<string>();

const operationLists = authSettings.arguments(
  authSettings.struct('module_args', {
    evm_signatures_authorized_operations: withDefault(nullable(gtv), null),
    auth_op_blacklisted_operations: withDefault(nullable(gtv), null),
  }),
  (args) => ({
    addSigners: [...ADD_SIGNERS, ...namesIn(args.evm_signatures_authorized_operations)],
    neverAuthorised: [...NEVER_AUTHORISED, ...namesIn(args.auth_op_blacklisted_operations)],
  }),
);

const ids = { account_id: bytes, auth_descriptor_id: bytes };
const evmAuthParameters = { ...ids, signatures: Signatures };

authOperations.operation('evm_auth', evmAuthParameters, checkWhatFollows);
authOperations.operation('ft_auth', ids, checkWhatFollows);

authOperations.operation('evm_signatures', evmSignaturesParameters, (context) => {
  const [next, afterNext] = context.operations.slice(context.index + 1, context.index + 3);
  const leadsOn = [...AUTH_OPERATIONS, ...strategyNames.of(context)].includes(next?.name ?? '');
  const target = leadsOn ? afterNext : next;
  ensure(target, 'EVM SIG FORBIDDEN: <ft4.evm_signatures> must be followed by an operation to authorize');
  ensure(
    operationLists(context).addSigners.includes(target.name),
    `EVM SIG FORBIDDEN: Cannot authorize operation <${target.name}> with evm_signatures`,
  );
});

function checkWhatFollows(context: OperationContext): void {
  const next = context.operations[context.index + 1];
  const forbidden = `AUTH OP FORBIDDEN: <${context.operation.name}>`;
  ensure(next, `${forbidden} must be followed by an operation to authorize`);
  ensure(
    !operationLists(context).neverAuthorised.includes(next.name),
    `${forbidden} cannot authorize <${next.name}>`,
  );
}

interface Caller {
  account: Account;
  descriptor: StoredDescriptor;
  /** The account's other descriptors that had expired, and that this use has deleted. */
  deleted: StoredDescriptor[];
}

/** Checks the auth operation that stands before the running one, and counts the use of its descriptor. */
export function authenticate(context: OperationContext): Caller {
  const { operation, operations, index } = context;
  const auth = operations[index - 1];
  ensure(
    auth,
    'MISSING AUTH OP: Expected at least two operations, make sure that you included auth operation.',
  );
  ensure(
    AUTH_OPERATIONS.includes(auth.name),
    `MISSING AUTH OP: Error authorizing operation. Incorrect auth operation ${auth.name}`,
  );
  const named = operationArguments(ids, auth.args.slice(0, 2));
  const account = accountOf(context, named.account_id);
  const descriptor = descriptorOf(context, account, named.auth_descriptor_id);
  const { flags, choose } = handlerFor(context, operation.name);
  ensure(
    !choose || choose(context, operation.args, [descriptor]),
    'INVALID AUTH DESCRIPTOR: The provided auth descriptor is not valid for this operation',
  );
  for (const check of beforeAuthentication.of(context)) check(context, account);
  spendPoint(context, account);
  ensure(
    stateOfRules(context, descriptor.rules, descriptor.ctr) === 'usable',
    'EXPIRED AUTH DESCRIPTOR: The rules for this auth descriptor have been violated',
  );

  if (auth.name === 'ft4.ft_auth') checkKeys(context, descriptor, flags);
  else {
    const { signatures } = operationArguments(evmAuthParameters, auth.args);
    checkAddresses(descriptor, flags, evmMessage(context, named, descriptor.ctr), signatures);
  }
  context.db.update(descriptors, descriptor, { ctr: descriptor.ctr + 1 });
  return { account, descriptor, deleted: deleteOtherExpired(context, descriptor) };
}

export interface AuthenticatedOperation<F extends Fields, Args = Values<F>> {
  parameters: F;
  flags: string[];
  /** False for a dapp's own operation. */
  isOverridable?: boolean;
  /** What follows "Please sign the message". */
  message?(context: Context, args: Args): string;
  choose?(context: Context, args: Args, candidates: StoredDescriptor[]): StoredDescriptor | undefined;
  run(context: OperationContext, args: Args, caller: Caller): unknown;
}

/** Defines an operation that needs authorisation, together with its auth handler. */
export function authenticatedOperation<F extends Fields>(
  module: Module,
  name: string,
  { parameters, flags, isOverridable = true, message, choose, run }: AuthenticatedOperation<F>,
): void {
  const read = (args: Gtv[]) =>
    fromGtv(struct(`struct<${module.name}:${name}>`, parameters), args, `struct<${name}>`);
  module.operation(name, parameters, (context, args) => run(context, args, authenticate(context)));
  authHandlers.extend(module, {
    scope: module.mountName(name),
    isOverridable,
    flags,
    message: message && ((context, args) => `Please sign the message${message(context, read(args))}`),
    choose: choose && ((context, args, candidates) => choose(context, read(args), candidates)),
  });
}
