import { expect, test } from 'vitest';
import { formatLiteral } from '../../../../main/postchain/literal/format.ts';
import { decodeTransaction } from '../../../../main/postchain/transaction.ts';
import {
  operationOf,
  problemsOf,
  queryArguments,
  restate,
} from '../../../../main/wallet/console/arguments.ts';
import { entryOf } from '../../../../main/wallet/console/entries.ts';
import { fromHex } from '../../../../shared/bytes.ts';
import { findCallable } from '../../../../shared/rell.ts';
import { recording, recordingsIn } from '../../../support/recordings.ts';
import { recordedAnswer, structureFrom } from '../../../support/structures.ts';

const probe = await structureFrom(recordedAnswer('probe'));
const filled = (mount, entries, kind = 'operation') => ({
  kind,
  mount,
  entries: new Map(Object.entries(entries)),
});
const TYPED = { i: '1', b: '2', t: 't', bytes: '00', flag: 'true', c: 'green', p: ['1', '2', null] };

const nullable = (value) => ({ type: 'nullable', value });
const list = (value) => ({ type: 'list', value });
const set = (value) => ({ type: 'set', value });
const map = (key, value) => ({ type: 'map', key, value });
const pair = { type: 'tuple', fields: ['integer', 'text'].map((type) => ({ name: null, type })) };

/** The probe, with a struct that holds itself and an operation `op(value)` of this type. */
function withType(type) {
  const { main } = recordedAnswer('probe').modules;
  const tree = { attributes: [{ name: 'children', type: list('main:tree') }] };
  const op = { mount: 'op', parameters: [{ name: 'value', type }] };
  return structureFrom({
    modules: { main: { ...main, structs: { ...main.structs, tree }, operations: { op } } },
  });
}

function acceptedOperations(file) {
  return recording(file)
    .filter(({ path, status, requestBodyHex }) => path.startsWith('/tx/') && status === 200 && requestBodyHex)
    .flatMap(({ requestBodyHex }) => decodeTransaction(fromHex(requestBodyHex)).operations);
}

test('a form gives the arguments that the real node took for every type', () => {
  const recorded = acceptedOperations('rest/3-transaction-errors');
  expect(recorded).toContainEqual(operationOf(filled('typed', TYPED), probe));
  expect(recorded).toContainEqual(operationOf(filled('with_default', { a: '1' }), probe));
});

test('each FT4 operation that the real node took fits its form, and comes out of it unchanged', async () => {
  const structure = await structureFrom(recordedAnswer('ft4-1.1.0'));
  const operations = recordingsIn('ft4-1.1.0').flatMap(acceptedOperations);
  const listed = operations.filter(({ name }) => findCallable(structure, 'operation', name).definition);
  for (const { name, args } of listed) {
    const { parameters } = findCallable(structure, 'operation', name);
    const entries = args.map((arg, i) => [
      parameters[i].name,
      entryOf(arg, parameters[i].type, structure.structs),
    ]);
    expect(JSON.stringify(entries)).not.toContain('"literal"');
    expect(operationOf(filled(name, Object.fromEntries(entries)), structure)).toEqual({ name, args });
  }
  expect(listed.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['ft4.crosschain.apply_transfer', 'ft4.evm_auth', 'ft4.ras_open']),
  );
});

test.each([
  ['integer', ' -9_223_372_036_854_775_808 ', '-9223372036854775808'],
  ['integer', '0x10', '16'],
  ['big_integer', '123456789012345678901234567890', '123456789012345678901234567890L'],
  ['big_integer', { literal: '5' }, '5L'],
  ['decimal', '1.50', '"1.50"'],
  ['text', ' x"00" ', '" x\\"00\\" "'],
  ['json', '{"a": 1}', '"{\\"a\\": 1}"'],
  ['byte_array', '0x00ff', 'x"00FF"'],
  ['byte_array', { literal: 'x""' }, 'x""'],
  ['boolean', 'false', '0'],
  ['rowid', '7', '7'],
  ['main:note', '7', '7'],
  ['main:color', { literal: '"green"' }, '1'],
  ['gtv', '["k": [1L]]', '["k": [1L]]'],
  [nullable('text'), null, 'null'],
  [nullable('text'), '', '""'],
  [set('main:color'), ['green', 'red'], '[1, 0]'],
  [map('text', 'integer'), [['__proto__', '1']], '["__proto__": 1]'],
  [map('text', 'integer'), { literal: '[["k", 1]]' }, '["k": 1]'],
  [map('text', 'integer'), [], '[:]'],
  [map('integer', 'text'), [['1', 'v']], '[[1, "v"]]'],
  [pair, ['1', 'x'], '[1, "x"]'],
  ['main:point', { literal: '["label": "a", "y": 2, "x": 1]' }, '[1, 2, "a"]'],
  ['main:tree', [[[[]], { literal: '[[]]' }]], '[[[[]], [[]]]]'],
  [{ type: 'struct', definition: 'main:note' }, ['n', 'v'], '["n", "v"]'],
  [{ type: 'virtual', value: 'text' }, '[100, x"00"]', '[100, x"00"]'],
])('%j filled in as %j is sent as %s', async (type, value, literal) => {
  const { args } = operationOf(filled('op', { value }), await withType(type));
  expect(formatLiteral(args[0])).toBe(literal);
});

test.each([
  ['integer', '', 'value: Enter a whole number.'],
  ['integer', '1.5', 'value: Enter a whole number.'],
  ['integer', '9223372036854775808', 'does not fit a 64-bit integer'],
  ['integer', null, 'does not fit the type integer'],
  ['decimal', '1,5', 'Enter a decimal number'],
  ['json', '{a: 1}', 'Enter JSON'],
  ['text', '\ud800', 'half of a surrogate pair'],
  ['text', { literal: 'bare' }, 'text needs quotes'],
  ['byte_array', '', 'Enter hex digits'],
  ['byte_array', 'ABC', 'an odd number'],
  ['boolean', { literal: '2' }, 'does not fit the type boolean'],
  ['main:note', '-1', 'never negative'],
  ['main:color', 'blue', 'Choose one of: red, green.'],
  ['gtv', '', 'Enter a Rell literal'],
  [set('integer'), ['1', '2', '0x1'], 'Items 0 and 2 have the same value.'],
  [map('text', 'integer'), { literal: '[["k", 1], ["k", 2]]' }, 'Items 0 and 1 have the same key.'],
  [map('text', 'integer'), [['k', 'x']], 'value[0].value: Enter a whole number.'],
  ['main:point', { literal: '["x": 1, "y": 2]' }, 'does not fit the type point (x, y, label)'],
  [
    list('main:point'),
    { literal: '[[1, "2", null]]' },
    'op, value[0].y: That does not fit the type integer.',
  ],
  ['main:tree', { literal: '['.repeat(300) }, 'nested more than 256'],
])('%j filled in as %j is refused', async (type, value, message) => {
  const structure = await withType(type);
  expect(() => operationOf(filled('op', { value }), structure)).toThrow(message);
});

test('every fault is found at once, each at the box that holds it', () => {
  const places = (entries) =>
    problemsOf(filled('typed', { ...TYPED, ...entries }), probe).map(({ at, field }) => [at, field]);
  expect(places({ i: 'x', p: ['1', '', null] })).toEqual([
    [[0], 'i'],
    [[6, 1], 'p.y'],
  ]);
  expect(places({ p: { literal: '[1, "2", null]' } })).toEqual([[[6], 'p.y']]);
});

test("any of a query's arguments can be left out, but only an operation's last ones", () => {
  expect(queryArguments(filled('echo_default', {}, 'query'), probe)).toEqual({});
  expect(() => operationOf(filled('with_default', { b: '1' }), probe)).toThrow(/a: Only an operation's last/);
});

test('a form that the chain has outgrown is refused, not sent in part', () => {
  expect(() => operationOf(filled('slow', { n: '1', gone: '2' }), probe)).toThrow(/other parameters/);
});

test('what the chain does not list takes free arguments', () => {
  const query = filled('rell.get_module_args', { arguments: [['modules', '[]']] }, 'query');
  expect(queryArguments(query, probe)).toEqual({ modules: [] });
  expect(operationOf(filled('native', { arguments: ['1', '"a"'] }), probe).args).toEqual([1, 'a']);
});

test('an entry turns into a literal and back, and one that cannot says why', () => {
  const restated = (p, at = [6]) => restate(filled('typed', { ...TYPED, p }), at, probe);
  expect(restated(['1', '2', 'a'])).toEqual({ literal: '[1, 2, "a"]' });
  expect(restated(['', '', 'a'], [6, 2])).toEqual({ literal: '"a"' });
  expect(restated({ literal: '[1, 2, null]' })).toEqual(['1', '2', null]);
  expect(restated({ literal: '[1, "2", null]' })).toEqual(['1', { literal: '"2"' }, null]);
  expect(() => restated(['1', '', null])).toThrow('y: Enter a whole number.');
  expect(() => restated({ literal: '[1]' })).toThrow('does not fit the type point');
});
