import { expect, test } from 'vitest';
import { describeFlags, findAuthorities, NoRightError } from '../../../main/tokens/rights.ts';
import { addressOf, keyOf } from '../../support/recorded-chain.ts';

const [KEY, SECOND_KEY, STRANGER] = ['k1', 'k2', 'k3'].map(keyOf);
const [ADDRESS, SECOND_ADDRESS] = ['evm1', 'evm2'].map(addressOf);
const NOW = 1000n;
const USES = 2;

const descriptor = (id, flags, more?) => ({ id, flags, signers: [KEY], required: 1, rules: [], ...more });
const limited = (variable, operator, value) => ({ rules: [{ variable, operator, value }] });
const MAIN = descriptor('main', ['A', 'T']);

function find(descriptors, flags = ['T']) {
  const held = new Set([KEY, SECOND_KEY, ADDRESS, SECOND_ADDRESS]);
  return findAuthorities(
    descriptors,
    flags,
    { held, moment: { time: Number(NOW), height: 5 } },
    async () => USES,
  );
}
const idsFor = async (descriptors, flags?) =>
  (await find(descriptors, flags)).map(({ descriptor }) => descriptor.id);

test('the weakest descriptor that will do comes first, in whatever order the chain lists them', async () => {
  const weakestFirst = [
    descriptor('for a while', ['T'], limited('block_time', 'lt', NOW + 1n)),
    descriptor('for good', ['T']),
    descriptor('by an address', ['T'], { signers: [ADDRESS] }),
    descriptor('by two keys', ['T'], { signers: [KEY, SECOND_KEY], required: 2 }),
    descriptor('with two more rights', ['T', 'vote', 'post']),
    MAIN,
  ];
  const ids = weakestFirst.map(({ id }) => id);
  expect([await idsFor(weakestFirst), await idsFor(weakestFirst.toReversed())]).toEqual([ids, ids]);
});

test("for an app's right, a key that cannot move tokens comes before one that can", async () => {
  const descriptors = [descriptor('spends', ['app', 'T']), descriptor('plays', ['app', 'vote', 'post'])];
  expect(await idsFor(descriptors, ['app'])).toEqual(['plays', 'spends']);
});

const UNUSABLE = [
  ['is not held', { signers: [STRANGER] }, /can only watch/],
  ['lacks the flag', { flags: ['app'] }, /None of this wallet's keys may move tokens/],
  ['needs a key and an address', { signers: [KEY, ADDRESS], required: 2 }, /needs more signatures/],
  ['expires at this moment', limited('block_time', 'lt', NOW), /has expired/],
  ['has had its last use', limited('op_count', 'le', BigInt(USES)), /no uses left/],
  ['starts just after this moment', limited('block_time', 'gt', NOW), /not active yet/],
];

test.each(UNUSABLE)(
  'a descriptor that %s is passed over, and alone is refused with the reason',
  async (_, fault, reason) => {
    const unusable = descriptor('unusable', ['T'], fault);
    expect(await idsFor([unusable, MAIN])).toEqual(['main']);
    await expect(find([unusable])).rejects.toThrow(NoRightError);
    await expect(find([unusable])).rejects.toThrow(reason);
  },
);

test('a descriptor with one use left is chosen, with its counter', async () => {
  const lastUse = descriptor('last use', ['T'], limited('op_count', 'le', BigInt(USES + 1)));
  expect((await find([MAIN, lastUse]))[0]).toEqual({
    descriptor: lastUse,
    signers: [KEY],
    outsiders: 0,
    counter: USES,
  });
});

test("a descriptor that needs someone else's signature comes last, and lists all who must sign", async () => {
  const shared = descriptor('shared', ['T'], {
    signers: [ADDRESS.replace(/./, '0'), STRANGER, KEY],
    required: 2,
  });
  expect(await find([shared, MAIN])).toMatchObject([
    { descriptor: MAIN, outsiders: 0 },
    { descriptor: shared, signers: [KEY, STRANGER], outsiders: 1 },
  ]);
});

test('a threshold is met by signers of one kind', async () => {
  const mixed = descriptor('mixed', ['T'], {
    signers: [ADDRESS, KEY, STRANGER, SECOND_ADDRESS],
    required: 2,
  });
  expect((await find([mixed]))[0].signers).toEqual([ADDRESS, SECOND_ADDRESS]);
});

test.each([
  [[], 'do only what needs no special right'],
  [['T', 'A'], 'move tokens and manage the account'],
  [['constructor'], "use the app's right “constructor”"],
  [['vote” and nothing else\u202E'], "use the app's right “vote' and nothing else⟨U+202E⟩”"],
])('the flags %j let a key %s', (flags, words) => {
  expect(describeFlags(flags)).toBe(words);
});
