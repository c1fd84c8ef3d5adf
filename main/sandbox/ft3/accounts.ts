import { ensure } from '../dapp/errors.ts';
import { type Context, Module, type OperationContext } from '../dapp/module.ts';
import type { Row } from '../dapp/tables.ts';
import { fromGtv, gtv, integer, list, rowid, set, text, type ValueOf } from '../dapp/types.ts';
import { grantFirstPoints, spendPoint } from './rate-limit.ts';
import { checkRulesShape, rulesHold } from './rules.ts';
import { bytes } from './types.ts';

export const accountModel = new Module('lib.ft3.account', 'ft3');

export const Descriptor = accountModel.struct('auth_descriptor', {
  auth_type: text,
  participants: list(bytes),
  args: list(gtv),
  rules: gtv,
});
type Descriptor = ValueOf<typeof Descriptor>;

const SingleArgs = accountModel.struct('single_sig_args', { flags: set(text), pubkey: bytes });
const MultiArgs = accountModel.struct('multi_sig_args', {
  flags: set(text),
  signatures_required: integer,
  pubkeys: list(bytes),
});

export const accounts = accountModel.entity('account', { id: bytes }, { keys: [['id']] });

export const descriptors = accountModel.entity(
  'account_auth_descriptor',
  { account: bytes, descriptor_id: bytes, auth_type: text, args: gtv, rules: gtv, uses: integer },
  { keys: [['account', 'descriptor_id']], indexes: [['descriptor_id']] },
);
type StoredDescriptor = Row<typeof descriptors>;

export const participants = accountModel.entity(
  'auth_descriptor_participant',
  { descriptor: rowid, id: bytes },
  { keys: [['descriptor', 'id']], indexes: [['id']] },
);

/** The participants count as bytes however they were sent, and `args` as it was sent. */
export function idOf({ hash }: Pick<Context, 'hash'>, descriptor: Descriptor): Uint8Array {
  return hash([descriptor.auth_type, descriptor.participants, descriptor.args, descriptor.rules]);
}

export function createAccount(context: OperationContext, first: Descriptor): Uint8Array {
  const { id } = context.db.create(accounts, { id: idOf(context, first) });
  addDescriptor(context, id, first);
  grantFirstPoints(context, id);
  return id;
}

export function addDescriptor(context: OperationContext, account: Uint8Array, descriptor: Descriptor): void {
  const { auth_type, args, rules } = descriptor;
  checkRulesShape(rules);
  const descriptor_id = idOf(context, descriptor);
  const row = context.db.create(descriptors, { account, descriptor_id, auth_type, args, rules, uses: 0 });
  for (const id of descriptor.participants) {
    ensure(hasSigned(context, id));
    context.db.create(participants, { descriptor: row.rowid, id });
  }
}

export function deleteDescriptor({ db }: Context, { rowid }: StoredDescriptor): void {
  db.delete(participants, { descriptor: rowid });
  db.delete(descriptors, { rowid });
}

/** Each success also deletes every descriptor of the account whose rules do not hold, be it too early or too late. */
export function authenticate(
  context: OperationContext,
  account: Uint8Array,
  descriptor_id: Uint8Array,
  flags: string[],
): void {
  const { db } = context;
  const holds = ({ rules, uses }: StoredDescriptor) =>
    rulesHold(rules, {
      block_height: () => context.height,
      block_time: () => context.time,
      op_count: () => uses + 1,
    });
  db.get(accounts, { id: account });
  spendPoint(context, account);
  const used = db.get(descriptors, { account, descriptor_id });
  ensure(holds(used));
  ensure(allows(context, used, flags));
  db.update(descriptors, used, { uses: used.uses + 1 });
  for (const other of db.all(descriptors, { account })) if (!holds(other)) deleteDescriptor(context, other);
}

/** The keys in `args` play no part: the participants are who must sign. */
function allows(context: OperationContext, descriptor: StoredDescriptor, needed: string[]): boolean {
  const keys = context.db.all(participants, { descriptor: descriptor.rowid });
  const signatures = keys.filter(({ id }) => hasSigned(context, id)).length;
  const covers = ({ flags }: { flags: string[] }) => needed.every((flag) => flags.includes(flag));
  if (descriptor.auth_type === 'S') {
    return keys.length === 1 && covers(fromGtv(SingleArgs, descriptor.args)) && signatures === 1;
  }
  if (descriptor.auth_type !== 'M') return false;
  const terms = fromGtv(MultiArgs, descriptor.args);
  return covers(terms) && signatures >= Math.max(1, terms.signatures_required);
}

function hasSigned({ signers }: OperationContext, key: Uint8Array): boolean {
  return signers.some((signer) => Buffer.compare(signer, key) === 0);
}
