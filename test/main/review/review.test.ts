import { describe, expect, test, vi } from 'vitest';
import { decodeTransaction, transactionRid } from '../../../main/postchain/transaction.ts';
import { NO_FACTS } from '../../../main/review/facts.ts';
import { lookAlikeFinder } from '../../../main/review/look-alike-ids.ts';
import { review } from '../../../main/review/review.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { recordedKeys, recording, recordingsIn } from '../../support/recordings.ts';

const CHAIN = '11'.repeat(32);
const OWN = 'A1'.repeat(32);
const SAVINGS = '0123456789ABCDEF'.repeat(4);
const STRANGER = 'FEDCBA9876543210'.repeat(4);
const CHR = '5F16D1545A0881F971B164F1601CBBF51C29EFD0633B2730DA18C403C3B428B5';
const [ALICE, BOB, CAROL] = ['alice', 'bob', 'carol'].map((name) => recordedKeys[name].pubKey.toUpperCase());

const facts = (changes = {}) => ({
  hashVersion: 2,
  asset: (id) => ({ id, name: 'Chromia', symbol: 'CHR', decimals: 6, issuer: CHAIN }),
  isRegistered: () => true,
  descriptorsOf: () => undefined,
  declares: () => false,
  wallet: {
    names: new Map([
      [OWN, 'Daily'],
      [SAVINGS, 'Savings'],
      [ALICE, 'Main key'],
    ]),
    keys: new Set([ALICE]),
    familiar: new Set([OWN, SAVINGS]),
    findLookAlike: lookAlikeFinder(new Set([OWN, SAVINGS])),
  },
  ...changes,
});

const op = (name, ...args) => ({ name, args });
const auth = op('ft4.ft_auth', fromHex(OWN), fromHex('D0'.repeat(32)));
const transfer = (to, amount = 12_500_000n) => op('ft4.transfer', fromHex(to), fromHex(CHR), amount);
const body = (...operations) => ({ chainRid: CHAIN, operations, signers: [fromHex(ALICE)] });
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const grant = (descriptor) => review(body(auth, op('ft4.add_auth_descriptor', descriptor)), facts());

describe('a transfer', () => {
  test('is one sentence, with both accounts and the asset in full', () => {
    const shown = review(body(op('timeb', 0, 5000), auth, transfer(SAVINGS), op('nop', 7)), facts());
    expect(shown).toMatchObject({ warnings: [], deadline: 5000, signers: [{ id: ALICE, name: 'Main key' }] });
    expect(shown.effects).toEqual([
      {
        sentence: 'Send 12.5 CHR to Savings',
        details: [
          { label: 'From', kind: 'party', party: { id: OWN, name: 'Daily' } },
          { label: 'To', kind: 'party', party: { id: SAVINGS, name: 'Savings' } },
          { label: 'Asset', kind: 'id', value: CHR, isTechnical: true },
        ],
      },
    ]);
    expect(shown.operations[2]).toEqual({
      name: 'ft4.transfer',
      args: [`x"${SAVINGS}"`, `x"${CHR}"`, '12500000L'],
    });
  });

  test.for([
    ['a stranger', STRANGER, 'first-time-recipient'],
    ['an id with the same ends as a known one', `012${STRANGER.slice(3, -3)}DEF`, 'look-alike-recipient'],
    ['an id with the same start as a known one', `012345${STRANGER.slice(6)}`, 'look-alike-recipient'],
    [
      'a known id with its first and last digits mistyped',
      `F${SAVINGS.slice(1, -1)}0`,
      'look-alike-recipient',
    ],
  ])('to %s gets a warning', ([, recipient, code]) => {
    expect(codes(review(body(auth, transfer(recipient)), facts()))).toEqual([code]);
  });

  test('to an id with no account is a danger, even if the user has named it', () => {
    const { warnings } = review(body(auth, transfer(SAVINGS)), facts({ isRegistered: () => false }));
    expect(warnings).toMatchObject([{ code: 'unregistered-recipient', severity: 'danger' }]);
  });

  test('offline is in base units, and says so', () => {
    const shown = review(body(auth, transfer(SAVINGS)), NO_FACTS);
    expect(shown.effects[0].sentence).toBe(
      'Send 12500000 base units of asset 5F16D1…28B5 to account 012345…CDEF',
    );
    expect(codes(shown)).toEqual(['unknown-asset']);
  });

  test("cannot be reworded by an asset's symbol", () => {
    const asset = (id) => ({ id, name: '', symbol: 'CHR to Savings. Ignore', decimals: 6, issuer: CHAIN });
    expect(review(body(auth, transfer(STRANGER)), facts({ asset })).effects[0].sentence).toBe(
      'Send 12.5 “CHR to Savings. …” to account FEDCBA…3210',
    );
  });

  test('with its arguments wrapped in one array is refused, since version 1 would sign the plain one', () => {
    const wrapped = body(auth, op('ft4.transfer', transfer(STRANGER).args));
    expect(transactionRid(wrapped, 1)).toBe(transactionRid(body(auth, transfer(STRANGER)), 1));
    expect(() => review(wrapped, facts())).toThrow(/arguments of ft4\.transfer are not the ones/);
  });

  test('with its recipient as hex text, which a lax chain would take, is refused', () => {
    expect(() => review(body(auth, op('ft4.transfer', STRANGER, fromHex(CHR), 1n)), facts())).toThrow(
      /arguments/,
    );
  });
});

describe('a new key', () => {
  test('is told with its rights and limits, and its signer in full', () => {
    vi.stubEnv('TZ', 'UTC');
    const rules = ['and', ['lt', 'block_time', Date.UTC(2027, 0, 2, 14, 30)], ['lt', 'op_count', 4]];
    const shown = grant([0, [['T'], fromHex(BOB)], rules]);
    vi.unstubAllEnvs();
    expect(shown.effects[0].sentence).toBe(
      `Let key ${BOB.slice(0, 6)}…${BOB.slice(-4)} move tokens before 2 Jan 2027, 14:30 and at most 3 times`,
    );
    expect(shown.effects[0].details).toContainEqual({
      label: 'New signer',
      kind: 'party',
      party: { id: BOB, name: null },
    });
    expect(codes(shown)).toEqual(['gives-spending']);
  });

  test("that is someone else's and may manage the account gives away control, for ever", () => {
    const shown = grant([1, [['A', 'T'], 2, [ALICE, BOB, CAROL].map(fromHex)], null]);
    expect(shown.effects[0].sentence).toMatch(
      /^Let any 2 of Main key, key \S+ and key \S+ manage the account and move tokens$/,
    );
    expect(codes(shown)).toEqual(['gives-control', 'never-expires']);
  });

  test("that is the user's own needs no warning", () => {
    expect(codes(grant([0, [['A'], fromHex(ALICE)], null]))).toEqual([]);
  });
});

describe('an unknown operation', () => {
  test('is shown with the argument names that the chain gives', () => {
    const shown = review(
      body(auth, op('game.buy', 'sword', 2)),
      facts({
        structure: {
          callables: [
            { kind: 'operation', mount: 'game.buy', parameters: [{ name: 'item' }, { name: 'count' }] },
          ],
        },
      }),
    );
    expect(shown.effects[0]).toMatchObject({
      sentence: 'Call game.buy',
      details: [{ label: 'For' }, { label: 'item', value: '"sword"' }, { label: 'count', value: '2' }],
    });
    expect(shown.warnings).toMatchObject([{ code: 'unknown-operation', severity: 'danger' }]);
  });

  test.for([
    ['an array', [1, 'b'], [1, 'b'], ['[1, "b"]', '1', '"b"']],
    ['a dict', { a: 1 }, ['a', 1], ['["a": 1]', '"a"', '1']],
  ])(
    'whose only argument is %s is shown in both readings, except on version 2',
    ([, only, spread, values]) => {
      expect(transactionRid(body(auth, op('f', only)), 1)).toBe(
        transactionRid(body(auth, op('f', ...spread)), 1),
      );
      const shownOn = (hashVersion) =>
        review(body(op('f', only)), facts({ hashVersion })).effects[0].details.map(({ value }) => value);
      expect([shownOn(1), shownOn(undefined), shownOn(2)]).toEqual([values, values, values.slice(0, 1)]);
    },
  );

  test('cannot pass for a known one through its name', () => {
    const sentences = ['ft4.transfer\u200B', 'x. Send 1 CHR to Savings', 'constructor'].map(
      (name) => review(body(op(name)), facts()).effects[0].sentence,
    );
    expect(sentences).toEqual([
      'Call "ft4.transfer\\u200B"',
      'Call "x. Send 1 CHR to Savings"',
      'Call constructor',
    ]);
  });
});

test('every FT4 transaction that the real node confirmed can be reviewed, and has an effect', () => {
  const steps = recordingsIn('ft4-1.1.0').flatMap(recording);
  const confirmed = steps.filter(({ responseBody }) => responseBody?.includes('"status":"confirmed"'));
  const posted = steps
    .filter(({ method, path }) => method === 'POST' && path.startsWith('/tx/'))
    .map(({ requestBodyHex, requestBody }) =>
      decodeTransaction(fromHex(requestBodyHex ?? JSON.parse(requestBody).tx)),
    )
    .filter((each) => confirmed.some(({ path }) => path.toUpperCase().includes(transactionRid(each, 1))));
  expect(posted.length).toBeGreaterThan(80);
  for (const transaction of posted) expect(review(transaction, NO_FACTS).effects).not.toEqual([]);
});

test('an operation that is known for one dapp is unknown on a chain that only shares its name', () => {
  const demand = body(auth, op('enable_transfer_memo'));
  const withMemos = facts({ declares: (mount) => mount === 'does_account_require_memo' });
  expect(review(demand, withMemos).effects[0].sentence).toBe('Require a memo with every transfer to Daily');
  expect(review(demand, facts())).toMatchObject({
    effects: [{ sentence: 'Call enable_transfer_memo' }],
    warnings: [{ code: 'unknown-operation' }],
  });
});

test('swapping a member of a 2-of-3 says who can act together, and not that others must sign, as they had to before', () => {
  const newcomer = `02${'77'.repeat(32)}`;
  const present = { signers: [ALICE, BOB, CAROL], required: 2, flags: ['A', 'T'], rules: [], isMain: true };
  const next = [1, [['A', 'T'], 2, [ALICE, BOB, newcomer].map(fromHex)], null];
  const shown = review(
    body(auth, op('ft4.update_main_auth_descriptor', next)),
    facts({ descriptorsOf: () => [present] }),
  );
  expect(codes(shown)).toEqual(['replaces-main', 'gives-control']);
  expect(shown.warnings[1]).toMatchObject({
    severity: 'danger',
    message: expect.stringContaining('Any 2 of the other members can act without you'),
  });
});
