// The dapps that ran on the recorded node, in TypeScript. Their Rell sources are in the recorded configurations.
import { ensure, fail } from '../../../main/sandbox/dapp/errors.ts';
import { Module } from '../../../main/sandbox/dapp/module.ts';
import { tuple } from '../../../main/sandbox/dapp/records.ts';
import {
  bigInteger,
  boolean,
  bytes,
  exactInteger,
  gtv,
  integer,
  nullable,
  set,
  text,
  withDefault,
} from '../../../main/sandbox/dapp/types.ts';
import { ft3 } from '../../../main/sandbox/ft3/library.ts';
import { accountOf } from '../../../main/sandbox/ft4/accounts.ts';
import { ensureAdmin } from '../../../main/sandbox/ft4/admin.ts';
import { assetOf } from '../../../main/sandbox/ft4/assets.ts';
import { authenticate } from '../../../main/sandbox/ft4/auth.ts';
import { loginConfigs, timeToLive } from '../../../main/sandbox/ft4/auth-queries.ts';
import { crosschain } from '../../../main/sandbox/ft4/crosschain/library.ts';
import { authHandlers } from '../../../main/sandbox/ft4/handlers.ts';
import { ft4 } from '../../../main/sandbox/ft4/library.ts';
import { lockAsset } from '../../../main/sandbox/ft4/locking.ts';
import { hasSigned } from '../../../main/sandbox/ft4/signatures.ts';
import { depositModules, transferOpenStrategy } from '../../../main/sandbox/ft4/strategies/deposits.ts';
import { feeStrategy } from '../../../main/sandbox/ft4/strategies/fees.ts';
import { openStrategy } from '../../../main/sandbox/ft4/strategies/registration.ts';

const probe = new Module('main');

const notes = probe.entity('note', { name: text, value: text }, { keys: [['name']] });
const color = probe.enum('color', ['red', 'green']);
const point = probe.struct('point', { x: integer, y: integer, label: nullable(text) });
const decimal = {
  name: 'decimal',
  structure: 'decimal',
  read: (value) => text.read(value, 'strict').replace(/\.0*$|(\.\d*?)0+$/, '$1'),
};
const noteText = ({ db }, name) => db.find(notes, { name })?.value ?? null;

probe.operation('set_note', { name: text, value: text }, ({ db }, { name, value }) => {
  const note = db.find(notes, { name });
  if (note) db.update(notes, note, { value });
  else db.create(notes, { name, value });
});
probe.operation('create_note', { name: text, value: text }, ({ db }, note) => db.create(notes, note));
probe.operation('signed_by', { pubkey: bytes }, (context, { pubkey }) =>
  ensure(hasSigned(context, pubkey), 'Not signed by the given key'),
);
probe.operation('fail', { message: text }, (_, { message }) => fail(message));
probe.operation('fail_without_message', {}, () => ensure(false));
probe.operation('fail_no_record', {}, ({ db }) => db.get(notes, { name: 'no such note' }));
probe.operation(
  'typed',
  { i: integer, b: bigInteger, t: text, bytes, flag: boolean, c: color, p: point },
  () => {},
);
probe.operation('with_default', { a: integer, b: withDefault(integer, 7) }, () => {});
probe.operation('any_gtv', { value: gtv }, () => {});
// The original only burns time, to hold the node's queue. A replay holds the queue itself.
probe.operation('slow', { n: integer }, () => {});

probe.query('hello', {}, text, () => 'world');
probe.query('get_note', { name: text }, nullable(text), (context, { name }) => noteText(context, name));
for (const [name, type] of Object.entries({
  integer: exactInteger,
  big_integer: bigInteger,
  decimal,
  text,
  bytes,
  boolean,
  enum: color,
  struct: point,
  nullable: nullable(integer),
  default: withDefault(integer, 7),
  gtv,
})) {
  probe.query(`echo_${name}`, { value: type }, type, (_, { value }) => value);
}
probe.query('hash_gtv', { value: gtv }, bytes, ({ hash }, { value }) => hash(value));

const mapOf = (key, value) => ({ structure: { type: 'map', key, value } });
const unnamed = (...types) => ({
  structure: { type: 'tuple', fields: types.map((type) => ({ name: null, type })) },
});
const shapes = tuple({
  named: tuple({ a: integer, b: text }),
  unnamed: unnamed('integer', 'text'),
  text_map: mapOf('text', 'integer'),
  int_map: mapOf('integer', 'text'),
  a_set: set(integer),
  bytes,
  yes: boolean,
  big: bigInteger,
  dec: decimal,
  nothing: nullable(text),
});
probe.query('shapes', {}, shapes, (context) => ({
  named: { a: 1, b: 'x' },
  unnamed: [1, 'x'],
  text_map: { k: 1 },
  int_map: [[1, 'v']],
  a_set: [2, 1],
  bytes: Uint8Array.of(0, 255),
  yes: true,
  big: 123456789012345678901234567890n,
  dec: decimal.read('1.50'),
  nothing: noteText(context, 'none'),
}));
probe.query('failing', {}, integer, () => fail('This query always fails'));

const app = new Module('main');

authHandlers.extend(app, { scope: 'app_action', flags: ['app'] });
loginConfigs.extend(app, { name: 'spend', flags: ['T'], rules: timeToLive(3_600_000) });
app.operation('app_action', { message: text, n: integer, data: bytes }, authenticate);
app.operation('no_handler', {}, authenticate);
app.operation('tick', {}, () => {});
app.operation('lock', { asset_id: bytes, account_id: bytes, amount: bigInteger }, (context, args) => {
  ensureAdmin(context);
  lockAsset(
    context,
    'STAKE',
    accountOf(context, args.account_id),
    assetOf(context, args.asset_id),
    args.amount,
  );
});

const ft3App = new Module('main');
ft3App.operation('tick', {}, () => {});

export const ft3Modules = [ft3App, ...ft3];
export const probeModules = [probe];
export const ft4Modules = [
  app,
  ...ft4,
  ...crosschain,
  openStrategy,
  ...depositModules,
  transferOpenStrategy,
  feeStrategy,
];

/** The recorded node's `iccf_proof`, which checks nothing. A dapp's own operation goes before the node's. */
export const trustingIccf = new Module('iccf_stub');
trustingIccf.operations.set('iccf_proof', { name: 'iccf_proof', parameters: {}, prepare: () => () => {} });
