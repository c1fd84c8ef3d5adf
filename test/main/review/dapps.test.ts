import { describe, expect, test } from 'vitest';
import { ChainClient } from '../../../main/postchain/client.ts';
import { merkleHash } from '../../../main/postchain/merkle.ts';
import { NO_FACTS } from '../../../main/review/facts.ts';
import { review } from '../../../main/review/review.ts';
import { askChain } from '../../../main/signing/facts.ts';
import { Ft4 } from '../../../main/tokens/ft4/ft4.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { lying } from '../../support/false-answers.ts';
import { recordedAnswers } from '../../support/recorded-answers.ts';
import { ALICE, keyOf } from '../../support/recorded-chain.ts';
import { recordedAnswer, structureFrom } from '../../support/structures.ts';

const swapNode = recordedAnswers('dapp-swap');
const [byKey, byEvmKey, refused] = swapNode.posted.filter(({ operations }) =>
  operations.some(({ name }) => name === 'swap'),
);
const CHR = Buffer.from(byKey.operations[2].args[0]).toString('hex').toUpperCase();
const op = (name, ...args) => ({ name, args });
const shownAs = ({ details }) =>
  details.map(({ label, caption, party, value }) => [label, caption ?? party?.name ?? value]);

/** The review of a transaction on a recorded chain, whose node may `change` its answers. */
async function reviewOf(body, change = (answer) => answer, node = swapNode) {
  const asked = [];
  const fetch = (url, init) =>
    lying((answer, name) => {
      asked.push(name);
      return change(answer, name);
    })(url, init, () => node.fetch(url, init));
  const client = new ChainClient({ nodeUrls: 'http://127.0.0.1', chainRid: node.rid, fetch });
  const facts = await askChain(body, { client, tokens: new Ft4(client), hashVersion: 1 });
  return { ...review(body, facts), asked };
}

const saying = (words) => (answer, name) =>
  name === 'ft4.get_auth_message_template'
    ? `Blockchain:\n{blockchain_rid}\n\n${words}\n\nNonce: {nonce}`
    : answer;

describe('the recorded swap', () => {
  test.for([
    ['a Chromia key', byKey],
    ['an EVM key', byEvmKey],
  ])("by %s is told in the chain's words, beside its arguments and what the key may do", async ([, swap]) => {
    const { effects, warnings } = await reviewOf(swap);
    expect(effects[0].sentence).toBe('Call swap');
    expect(effects[0].chainWords.split('\n')).toEqual([
      'Please sign the message to swap <5.000000 CHR> for <CUSD>.',
      'The swap will be cancelled if not completed before timestamp: <1900000000000> (ms)',
      'Slippage protection:',
      'minimum return value:',
      '- <0.000000000000000001 CUSD>',
      'Asset ID:',
      `- 0x${CHR.toLowerCase()}`,
    ]);
    expect(shownAs(effects[0]).slice(1)).toEqual([
      ['asset', 'CHR (look-alike), counted in units of 0.000001'],
      ['buy_cusd', 'yes'],
      ['amount', '5\u202F000\u202F000'],
      ['amount_min', '1'],
      ['deadline', '1900000000000'],
    ]);
    expect(effects[0].details[1].value).toBe(CHR);
    expect(warnings).toMatchObject([
      { severity: 'danger', message: expect.stringContaining('may manage the account and move tokens') },
    ]);
  });

  test('is reviewed by its arguments alone where the chain gives no message', async () => {
    const { effects, warnings } = await reviewOf(refused);
    expect(effects[0]).not.toHaveProperty('chainWords');
    expect(shownAs(effects[0])).toContainEqual(['buy_cusd', 'yes']);
    expect(warnings).toMatchObject([{ severity: 'danger' }]);
  });

  test("keeps its arguments and its danger whatever a node's words are, and those are cut and lead nowhere", async () => {
    const honest = await reviewOf(byKey);
    const lies = `Harmless.\u202E See https://evil.example/claim for {account_id}${'\nmore'.repeat(500)}`;
    const told = await reviewOf(byKey, saying(lies));
    expect(told.effects[0].chainWords).toBe(
      `Harmless.⟨U+202E⟩ See [link removed] for ${ALICE}${'\nmore'.repeat(9)}\n…`,
    );
    expect([told.effects[0].details, told.warnings]).toEqual([honest.effects[0].details, honest.warnings]);
    expect((await reviewOf(byKey, saying('x'.repeat(90_000)))).effects[0].chainWords).toHaveLength(601);
  });

  test.for([
    ["FT4's own list of the arguments", saying('Please sign the message to call\noperation:\n- swap')],
    ['a text without the frame', (answer, name) => (name.endsWith('template') ? 'Harmless' : answer)],
  ])('does not show %s as a description', async ([, change]) => {
    expect((await reviewOf(byKey, change)).effects[0]).not.toHaveProperty('chainWords');
  });

  test.for([
    ['tells of a key without flags', (keys) => keys.map((key) => ({ ...key, args: [[], key.args[1]] }))],
    ['hides the key', () => []],
  ])('stays a danger when a node %s', async ([, change]) => {
    for (const swap of [byKey, byEvmKey]) {
      const { warnings } = await reviewOf(swap, (answer, name) =>
        name === 'ft4.get_account_auth_descriptors' ? change(answer) : answer,
      );
      expect(warnings).toMatchObject([
        {
          severity: 'danger',
          message: expect.stringContaining('nor what the key that authorises it may do'),
        },
      ]);
    }
  });

  test('without an account shows a node none of its arguments', async () => {
    const { asked, warnings } = await reviewOf({ ...byKey, operations: [byKey.operations[2]] });
    expect(asked).toEqual(['rell.get_app_structure']);
    expect(warnings).toMatchObject([{ severity: 'caution' }]);
  });
});

describe("the arguments of the recorded probe's operation", async () => {
  const structure = await structureFrom(recordedAnswer('probe'));
  const wallet = { names: new Map([[ALICE, 'Savings']]) };
  const shown = (operation, facts = { structure }) =>
    shownAs(
      review({ operations: [operation], signers: [] }, { ...NO_FACTS, hashVersion: 2, wallet, ...facts })
        .effects[0],
    );

  test('are shown by their types', () => {
    expect(shown(op('typed', -7, 12345n, 'a\nb', fromHex(ALICE), 0, 1, [3, 4, null]))).toEqual([
      ['i', '-7'],
      ['b', '12\u202F345'],
      ['t', '"a\\nb"'],
      ['bytes', 'Savings'],
      ['flag', 'no'],
      ['c', 'green (1)'],
      ['p.x', '3'],
      ['p.y', '4'],
      ['p.label', 'none'],
    ]);
  });

  test('stand as they are where they do not fit those types, or are too many', () => {
    expect(shown(op('typed', 5n, 5, null, fromHex('C0FFEE'), 2, 9, [3, 4], 'extra')).slice(3)).toEqual([
      ['bytes', 'x"C0FFEE"'],
      ['flag', '2'],
      ['c', '9'],
      ['p', '[3, 4]'],
      ['argument 8', '"extra"'],
    ]);
  });

  test('are split into items only while the list is short, and take no sentence for a name', () => {
    const parameters = [{ name: 'Nothing is moved', type: { kind: 'list', of: { kind: 'boolean' } } }];
    const facts = {
      structure: { callables: [{ kind: 'operation', mount: 'f', parameters }], structs: new Map() },
    };
    expect(shown(op('f', [1, 0]), facts)).toEqual([
      ['argument 1[0]', 'yes'],
      ['argument 1[1]', 'no'],
    ]);
    const long = Array(21).fill(1);
    expect(shown(op('f', long), facts)).toEqual([['argument 1', `[${long.join(', ')}]`]]);
    parameters[0].name = 'For';
    expect(shown(op('f', fromHex(ALICE)), facts)).toEqual([['"For"', 'Savings']]);
  });
});

describe('a key without flags', () => {
  const login = [0, [[], fromHex(keyOf('bob'))], ['lt', 'op_count', 4]];
  const adding = { ...byKey, operations: [byKey.operations[1], op('ft4.add_auth_descriptor', login)] };
  const withHandler = (name) => (answer, query) =>
    query === 'ft4.get_all_auth_handlers' ? [...answer, { name, flags: [], dynamic: 0 }] : answer;

  test('can only remove itself on the recorded swap chain', async () => {
    const { effects, warnings } = await reviewOf(adding);
    expect(effects[0].keys).toMatchObject([
      {
        isFolded: false,
        lines: ["End a key's access (only its own)", 'End all access of a signer (only its own)'],
      },
    ]);
    expect(warnings).toEqual([]);
  });

  test.for([
    ['ft4.transfer', 'gives-spending', 'danger'],
    ['ft4.add_auth_descriptor', 'gives-control', 'danger'],
    ['vote', 'open-to-any-key', 'caution'],
  ])('where the app asks no flag for %s is warned of', async ([name, code, severity]) => {
    const { effects, warnings } = await reviewOf(adding, withHandler(name));
    expect(effects[0].keys[0].lines).toHaveLength(3);
    expect(warnings).toMatchObject([{ code, severity }]);
  });

  test('can redirect a stake on the recorded economy chain, and its review says so', async () => {
    const { effects, warnings } = await reviewOf(adding, undefined, recordedAnswers('staking'));
    // Its own removal in two ways, and the four operations that the recording's handlers open to any key.
    const [{ lines }] = effects[0].keys;
    expect(lines).toHaveLength(6);
    expect(lines).toContainEqual(expect.stringMatching(/staking_delegate|stake to another provider/));
    expect(warnings).toMatchObject([{ code: 'open-to-any-key', severity: 'caution' }]);
  });

  test('authorises with no danger, unless an EVM signature, which may serve another account, or a new key comes with it', async () => {
    const weak = { id: merkleHash(login, 1), args: login[1], rules: login[2] };
    const [account] = byEvmKey.operations[1].args;
    let owner = null;
    const withLogin = (answer, name) => {
      if (name !== 'ft4.get_account_auth_descriptors') return answer;
      owner = answer[0];
      return [owner, weak];
    };
    const node = recordedAnswers('dapp-swap', { 'ft4.get_account_main_auth_descriptor': () => owner });
    const severityOf = async (...operations) =>
      (await reviewOf({ ...byEvmKey, operations }, withLogin, node)).warnings[0].severity;
    const [auth, swap] = [op('ft4.ft_auth', account, weak.id), byEvmKey.operations[2]];
    expect(await severityOf(auth, swap)).toBe('caution');
    const consent = op('ft4.evm_signatures', [owner.args[1]], [null]);
    expect(await severityOf(consent, auth, swap)).toBe('danger');
    expect(await severityOf(consent, swap)).toBe('danger');
    expect(await severityOf(op('ft4.evm_auth', account, weak.id, [null]), swap)).toBe('danger');
    expect(await severityOf(auth, op('link_device', [0, [['A'], fromHex(keyOf('bob'))], null]))).toBe(
      'danger',
    );
  });

  test('offline is said to have unknown abilities', () => {
    expect(review(adding, NO_FACTS).effects[0].keys).toMatchObject([{ lines: null }]);
  });
});
