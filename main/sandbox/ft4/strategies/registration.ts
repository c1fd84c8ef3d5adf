import type { Gtv } from '../../../postchain/gtv/value.ts';
import { formatLiteral } from '../../../postchain/literal/format.ts';
import type { Operation } from '../../../postchain/transaction.ts';
import { at, bytesToText, ensure, fail } from '../../dapp/errors.ts';
import { type Context, ExtensionPoint, Module, type OperationContext } from '../../dapp/module.ts';
import { type Fields, operationArguments, struct, type Values } from '../../dapp/records.ts';
import { bytes, gtv, list, nullable, set, text, withDefault } from '../../dapp/types.ts';
import { type Account, accountIdFor, createAccount } from '../accounts.ts';
import { strategyNames } from '../auth.ts';
import { addDescriptor, Descriptor, termsOf } from '../descriptors.ts';
import { checkConsent } from '../signatures.ts';

export const registration = new Module('lib.ft4.external.accounts.strategies', 'ft4');

/** The mount names of the operations that call `registerAccount`, and so may follow a strategy. */
export const registerOperations = new ExtensionPoint<string>();
export const afterRegistration = new ExtensionPoint<(context: OperationContext, account: Account) => void>();

/** Whether a strategy opens the account with this id without the signatures of its main descriptor. */
export const signatureExemptions = new ExtensionPoint<
  (context: Context, strategy: string, id: Uint8Array) => boolean
>();

/** The last parameters of every strategy. */
const keys = { main: Descriptor, disposable: withDefault(nullable(Descriptor), null) };

type Action<Args> = (context: OperationContext, account: Account, args: Args) => void;
const strategies = new ExtensionPoint<{
  name: string;
  keysIn(args: Gtv[]): Values<typeof keys>;
  act: Action<Gtv[]>;
}>();

/** Defines a strategy's operation. `act` is what it asks of the new account, such as a fee. */
export function strategy<F extends Fields>(
  module: Module,
  name: string,
  own: F,
  act: Action<Values<F>>,
): void {
  const mount = module.mountName(name);
  const count = Object.keys(own).length;
  module.operation(name, { ...own, ...keys }, (context) => {
    const next = context.operations[context.index + 1]?.name;
    ensure(
      registerOperations.of(context).includes(next ?? ''),
      `MISSING REGISTER ACCOUNT: <${mount}> operation must be followed by a register account operation` +
        (next ? `, not <${next}>` : ''),
    );
  });
  strategyNames.extend(module, mount);
  strategies.extend(module, {
    name: mount,
    keysIn: (args) => operationArguments(keys, args.slice(count)),
    act: (context, account, args) => act(context, account, operationArguments(own, args.slice(0, count))),
  });
}

/** Opens the account that the strategy operation before the running one describes. */
export function registerAccount(context: OperationContext): Account {
  const chosen = at(context.operations, context.index - 1);
  const { main, disposable } = keysOf(context, chosen);
  const isWaived = signatureExemptions
    .of(context)
    .some((waives) => waives(context, chosen.name, accountIdFor(context, main)));
  checkConsent(
    context,
    [...(isWaived ? [] : [main]), ...(disposable ? [disposable] : [])],
    message(context, chosen, context.operation),
  );
  const account = createAccount(context, main);
  if (disposable) addDescriptor(context, account, disposable);
  strategyOf(context, chosen).act(context, account, chosen.args);
  for (const follow of afterRegistration.of(context)) follow(context, account);
  return account;
}

function strategyOf(context: Context, { name }: Operation) {
  return (
    strategies.of(context).find((candidate) => candidate.name === name) ??
    fail(`UNKNOWN STRATEGY: Strategy <${name}> is not loaded or does not exist.`)
  );
}

function keysOf(context: Context, chosen: Operation) {
  return strategyOf(context, chosen).keysIn(chosen.args);
}

/** What EVM signers sign. It needs no nonce, because an id can be registered only once. */
function message(context: Context, chosen: Operation, register: Operation): string {
  const { main, disposable } = keysOf(context, chosen);
  const parameters = register.args.map((arg) => `- ${formatLiteral(arg)}\n`).join('');
  return [
    `Blockchain: ${bytesToText(context.chainRid)}`,
    'Please sign the message to register account',
    `Account ID:\n${bytesToText(accountIdFor(context, main))}`,
    `Operation:\n${register.name}${parameters && `\n\nParameters:\n${parameters}`}`,
    `Main:\n${describe(main)}`,
    ...(disposable ? [`Disposable:\n${describe(disposable)}`] : []),
  ].join('\n\n');
}

function describe(descriptor: Descriptor): string {
  const { flags, required, signers } = termsOf(descriptor);
  const [who, what] = [signers.map(bytesToText).join('\n'), `Flags:\n[${flags.join(', ')}]`];
  return descriptor.auth_type === 'S'
    ? `Signer:\n${who}\n\n${what}\n`
    : `Signers:\n${who}\n\nRequired signatures: ${required}\n\n${what}`;
}

registration.operation('register_account', {}, registerAccount);
registerOperations.extend(registration, 'ft4.register_account');

const Call = struct('gtx_operation', { name: text, args: list(gtv) });

registration.query('get_enabled_registration_strategies', {}, set(text), (context) =>
  strategyNames.of(context),
);

registration.query('get_account_id_for_strategy', { strategy_operation: Call }, bytes, (context, args) =>
  accountIdFor(context, keysOf(context, args.strategy_operation).main),
);

registration.query(
  'get_register_account_message',
  { strategy_operation: Call, register_account_operation: Call },
  text,
  (context, args) => message(context, args.strategy_operation, args.register_account_operation),
);

export const openStrategy = new Module('lib.ft4.core.accounts.strategies.open', 'ft4');
strategy(openStrategy, 'ras_open', {}, () => {});
