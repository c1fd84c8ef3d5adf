import { describe, expect, test } from 'vitest';
import { descriptorArgument } from '../../../main/tokens/ft4/descriptor.ts';
import { momentAfter, ruleState } from '../../../main/tokens/rules.ts';
import { FT4_FOLDERS, recordedChain } from '../../support/recorded-chain.ts';

const [USABLE, AHEAD, EXPIRED] = ['usable', 'not yet active', 'expired'];
const rule = (variable, operator, value) => ({ variable, operator, value: BigInt(value) });

describe.each([
  ['block_time', (time) => ({ time, height: 0 })],
  ['block_height', (height) => ({ time: 0, height })],
])('just before, at and just after its %s, a rule', (variable, momentAt) => {
  test.each([
    ['lt', USABLE, EXPIRED, EXPIRED],
    ['le', USABLE, USABLE, EXPIRED],
    ['eq', AHEAD, USABLE, EXPIRED],
    ['ge', AHEAD, USABLE, USABLE],
    ['gt', AHEAD, AHEAD, USABLE],
  ])('%s is %s, %s and %s', (operator, ...states) => {
    expect([99, 100, 101].map((now) => ruleState([rule(variable, operator, 100)], momentAt(now), 0))).toEqual(
      states,
    );
  });
});

test.each([
  ['lt', [USABLE, USABLE, EXPIRED, EXPIRED]],
  ['le', [USABLE, USABLE, USABLE, EXPIRED]],
])('op_count %s 3 counts the use that is about to be made', (operator, states) => {
  expect(
    [0, 1, 2, 3].map((uses) => ruleState([rule('op_count', operator, 3)], { time: 0, height: 0 }, uses)),
  ).toEqual(states);
});

test('several rules must all hold, and no rules always do', () => {
  const window = [rule('block_time', 'ge', 10), rule('block_time', 'lt', 20), rule('op_count', 'le', 1)];
  const at = (rules, time, uses) => ruleState(rules, { time, height: 0 }, uses);
  expect([at(window, 9, 0), at(window, 10, 0), at(window, 10, 1), at(window, 20, 0), at([], 20, 9)]).toEqual([
    AHEAD,
    USABLE,
    EXPIRED,
    EXPIRED,
    USABLE,
  ]);
});

describe.each(FT4_FOLDERS.map(recordedChain))('the verdict of $folder is foreseen', (chain) => {
  test.each([
    ['op_count key, use 2', 'add a key with op_count < 3', 1, USABLE],
    ['op_count key, use 3', 'add a key with op_count < 3', 2, EXPIRED],
    ['height key in block last + 2', 'add a key with block_height <= last + 2', 0, USABLE],
    ['height key in block last + 3', 'add a key with block_height <= last + 2', 1, EXPIRED],
    ['3 s later, no new block: transfer', 'add a key with block_time < last block + 2 s', 0, USABLE],
    ['after that block: transfer', 'add a key with block_time < last block + 2 s', 1, EXPIRED],
    ['use the key that is not active yet', 'add a key that is not active yet', 0, AHEAD],
  ])('for: %s', (step, added, uses, state) => {
    const { rules } = descriptorArgument.parse(chain.transactionIn(added).operations[1].args[0]);
    expect(ruleState(rules, momentAfter(chain.lastBlockBefore(step)), uses)).toBe(state);
    expect(chain.transactionIn(step).confirmed).toBe(state === USABLE);
  });
});
