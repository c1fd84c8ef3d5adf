import { expect, test } from 'vitest';
import { blankCall, blankEntry, conformCall } from '../../../renderer/console/entries.ts';
import { search, treeOf } from '../../../renderer/console/search.ts';
import { findCallable } from '../../../shared/rell.ts';
import { recordedAnswer, structureFrom } from '../../support/structures.ts';

const ft4 = await structureFrom(recordedAnswer('ft4-1.1.0'));
const found = (typed, from = '') => search(ft4, typed, from).map(({ mount }) => mount);
const struct = (name) => ({ kind: 'struct', name });

test('mount names make a tree', () => {
  const { branches, callables } = treeOf(ft4.callables);
  expect(callables.map(({ mount }) => mount)).toEqual([
    'app_action',
    'iccf_proof',
    'lock',
    'no_handler',
    'tick',
  ]);
  expect(branches).toMatchObject([
    { name: 'ft4', branches: [{ name: 'admin' }, { path: 'ft4.crosschain' }] },
  ]);
});

test.each([
  ['transfer', 'ft4.transfer'],
  ['ADMIN mint', 'ft4.admin.mint'],
  ['get asset balance', 'ft4.get_asset_balance'],
  ['.register_account', 'ft4.admin.register_account'],
  ['^.register_account', 'ft4.register_account'],
  ['^.bu', 'ft4.burn'],
  ['^^.tick', 'tick'],
])('from ft4.admin.mint, “%s” finds %s first', (typed, mount) => {
  expect(found(typed, 'ft4.admin.mint')[0]).toBe(mount);
});

test('a name that is not listed is offered as either kind, and what is no name is not', () => {
  expect(search(ft4, 'last_block_info', '').map(({ kind }) => kind)).toEqual(['query', 'operation']);
  expect(found('^^.tick')).toEqual([]);
});

test('an empty form ends, even for a struct that holds itself or doubles at every level', () => {
  const loop = new Map([['loop', [{ name: 'next', type: struct('loop') }]]]);
  expect(blankEntry(struct('loop'), loop)).toEqual([{ literal: '' }]);

  const pairOf = (level) => ['a', 'b'].map((name) => ({ name, type: struct(`s${level + 1}`) }));
  const doubling = new Map(Array.from({ length: 64 }, (_, level) => [`s${level}`, pairOf(level)]));
  expect(blankEntry(struct('s0'), doubling).flat(64)).toHaveLength(51);
});

test('after an update, a form keeps what still fits', () => {
  const lock = findCallable(ft4, 'operation', 'lock');
  const entries = new Map(Object.entries({ asset_id: '0A', amount: ['1'], gone: 'x' }));
  expect(conformCall({ ...blankCall(lock, ft4.structs), entries }, lock, ft4.structs).entries).toEqual(
    new Map(Object.entries({ asset_id: '0A', amount: '' })),
  );
});
