import { describe, expect, test } from 'vitest';
import { ChainClient } from '../../../main/postchain/client.ts';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { decodeTransaction } from '../../../main/postchain/transaction.ts';
import { NO_FACTS } from '../../../main/review/facts.ts';
import { review } from '../../../main/review/review.ts';
import { descriptorArgument, descriptorToGtv, idFor } from '../../../main/tokens/ft3/descriptor.ts';
import { detectLibrary, openTokens } from '../../../main/tokens/library.ts';
import { explainRefusal } from '../../../main/tokens/refusals.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { soleOwner } from '../../../shared/descriptors.ts';
import { refusalsIn } from '../../support/recorded-chain.ts';
import { recording, recordingsIn } from '../../support/recordings.ts';

const steps = recordingsIn('ft3').flatMap(recording);
const chainRid = steps[0].responseBody;
const posted = (name) => {
  const { requestBody, requestBodyHex } = steps.find(
    ({ step, method }) => step === name && method === 'POST',
  );
  return decodeTransaction(fromHex(requestBodyHex ?? JSON.parse(requestBody).tx));
};

/** A node that gives the real one's last answer to each query, by the binary route or by the JSON one alone. */
function recordedNode(transport) {
  const nameIn = ({ requestBody, requestBodyHex }) =>
    requestBodyHex ? decodeGtv(fromHex(requestBodyHex))[0] : JSON.parse(requestBody).type;
  async function fetch(url, { body }) {
    if (transport === 'JSON' && url.includes('query_gtv')) return new Response('', { status: 404 });
    const name = transport === 'JSON' ? JSON.parse(body).type : decodeGtv(body)[0];
    const asked = steps.filter((each) => each.path.startsWith('/query') && nameIn(each) === name);
    const found = asked.find(({ step }) => step.endsWith(`as ${transport}`)) ?? asked[0];
    if (found.responseBodyHex) return new Response(fromHex(found.responseBodyHex), found);
    return new Response(
      transport === 'JSON' || found.status !== 200
        ? found.responseBody
        : encodeGtv(JSON.parse(found.responseBody)),
      found,
    );
  }
  return new ChainClient({ chainRid, nodeUrls: 'http://127.0.0.1', fetch });
}

const [RAW_OWNER, RAW_PAYEE] = posted('transfer without nop').operations[0].args.map(([[id]]) => toHex(id));

describe.each(['GTV', 'JSON'])("a real node's answers as %s", (transport) => {
  const client = recordedNode(transport);
  const tokens = openTokens(client, { name: 'ft3', version: '' });

  test('show FT3, and what the chain says of itself', async () => {
    expect(await detectLibrary(client)).toEqual({ name: 'ft3', version: '' });
    const about = { name: 'FT3 test chain', website: 'https://example.org', description: 'Test' };
    expect(await tokens.info()).toEqual({ ...about, rateLimit: null });
  });

  test('give accounts, descriptors and balances', async () => {
    const key = toHex(posted('transfer without nop').signers[0]);
    expect(await tokens.accountsOf(key)).toEqual([RAW_OWNER]);
    expect(await tokens.access.accountsWith(RAW_OWNER)).toEqual([RAW_OWNER]);
    const descriptors = await tokens.descriptors(RAW_OWNER);
    expect(descriptors).toMatchObject([
      { id: RAW_OWNER, ...soleOwner(key) },
      { flags: [] },
      { kind: 'multi', required: 2 },
    ]);
    expect(descriptors.some((each) => each.rulesUnknown)).toBe(false);
    const asset = { name: 'RAW', symbol: 'RAW', decimals: 0, issuer: chainRid };
    expect(await tokens.balances(RAW_OWNER)).toMatchObject([{ asset, amount: 968n }]);
  });

  test('give a history with counterparties, which adds up to the balance', async () => {
    const entries = (await Array.fromAsync(tokens.history(RAW_OWNER, 0))).flat().reverse();
    expect(
      entries.slice(0, 8).map((each) => [each.direction, each.amount, each.counterparty, each.memo]),
    ).toEqual([
      ['out', 10n, RAW_PAYEE, null],
      ['out', 11n, RAW_PAYEE, null],
      ['out', 1n, RAW_PAYEE, null],
      ['out', 4n, null, null],
      ['out', 1n, RAW_OWNER, null],
      ['in', 1n, RAW_OWNER, null],
      ['out', 1n, RAW_PAYEE, 'hi'],
      ['out', 1n, RAW_PAYEE, 'hi'],
    ]);
    const change = entries.reduce(
      (sum, { direction, amount }) => sum + (direction === 'in' ? amount : -amount),
      0n,
    );
    expect(1000n + change).toBe(968n);
    expect(entries.every(({ id }, i) => id > (entries[i - 1]?.id ?? 0))).toBe(true);
  });
});

test.each([
  ['register alice', 0],
  ['add a login key', 2],
])('the descriptor of "%s" is written as ft3-lib wrote it', (step, position) => {
  const written = posted(step).operations[0].args[position];
  const descriptor = descriptorArgument.parse(written);
  expect(descriptorToGtv({ ...descriptor, flags: descriptor.flags.toReversed() })).toEqual(written);
});

test("a key's account has the id that the real chain gave it", () => {
  const id = idFor(soleOwner(toHex(posted('register alice').signers[0])));
  expect(id).toBe('5EB0569C7FE452AC12AF554970B2F84B6FF3A7DE8C9B194D5BBEB1FA0C239BB4');
});

test.each([
  ['insufficient balance', 'InsufficientBalance'],
  ['zero amount', 'InvalidAmount'],
  ['register again', 'AccountExists'],
  ['second transfer at once', 'RateLimited'],
  ['wrong signer', 'Refused'],
])('the words of the refusal of "%s" say %s', (name, cause) => {
  const { words } = refusalsIn('ft3').find(({ step }) => step === name);
  expect(explainRefusal(words).name).toBe(cause);
});

describe('the review', () => {
  const facts = { ...NO_FACTS, asset: (id) => ({ id, symbol: 'RAW', decimals: 0 }) };
  const shown = (...operations) => review({ chainRid, operations, signers: [] }, facts);
  const [A, B, C, GOLD, TIN] = [1, 2, 3, 4, 5].map((byte) => `0${byte}`.repeat(32));
  const transfer = (inputs, outputs) => ({
    name: 'ft3.transfer',
    args: [inputs.map(([who, asset, n]) => [who, asset, who, n, []]), outputs.map((each) => [...each, []])],
  });

  test.each([
    ['transfer', /^Send 25 RAW to account D08993…62B7$/, []],
    ['transfer without nop', /^Send 11 RAW to account DA3C4E/, []],
    ['burn', /^Destroy 1 RAW$/, ['burn']],
    ['outputs below inputs (the rest is destroyed)', /^Send 1 RAW to .*, and destroy 4 RAW$/, ['burn']],
    ['register alice', /^Open an account controlled by key 02531F/, []],
    ['add a key with op_count < 3', /^Let key 02552C.* move tokens at most 2 times$/, ['gives-spending']],
    ['add a 2 of 2', / together move tokens$/, ['gives-spending', 'never-expires']],
    ['delete the login key', /^End one key's access to account 5EB056/, []],
    ['delete all except one', /^Remove every key of .* but one$/, []],
    ['give balance', /^Create 1\s000 RAW for account 5EB056/, []],
    ['register asset', /^Register a new asset$/, []],
  ])('puts the recorded "%s" into words', (step, sentence, codes) => {
    const { effects, warnings } = shown(...posted(step).operations);
    expect(effects).toMatchObject([{ sentence: expect.stringMatching(sentence) }]);
    expect(warnings.map(({ code }) => code)).toEqual(codes);
  });

  test('names every side of a transfer, and the surplus of each asset', () => {
    const inputs = [
      [A, GOLD, 10],
      [B, GOLD, 5],
      [A, TIN, 7],
    ];
    const { effects, warnings } = shown(
      transfer(inputs, [
        [C, GOLD, 13],
        [B, TIN, 7],
      ]),
    );
    expect(effects[0].details.flatMap(({ party }) => party?.id ?? [])).toEqual([A, B, A, C, B]);
    expect(warnings).toEqual([
      { code: 'burn', severity: 'danger', message: expect.stringContaining('destroys 2 RAW,') },
    ]);
  });

  test('shows who will own an account that a transfer opens', () => {
    const { operations, signers } = posted('create the recipient through reg_auth_desc, who signs');
    const { details } = shown(...operations).effects[0];
    expect(details).toContainEqual({
      label: 'Signer',
      kind: 'party',
      party: { id: toHex(signers[1]), name: null },
    });
  });

  test('warns of a transfer to another chain', () => {
    const { warnings } = shown({ name: 'ft3.xc.init_xfer', args: [[A, GOLD, A, 5, []], [B, []], [C]] });
    expect(warnings).toMatchObject([{ code: 'unproven-crossing', severity: 'danger' }]);
  });

  const [key, stranger] = ['02', '03'].map((prefix) => prefix + 'ab'.repeat(32));
  test.each([
    ['whose participant is not the key that the chain would list', ['S', [stranger], [['T'], key], null]],
    ['with a rule that would make every later operation fail', ['S', [key], [['T'], key], ['age', 'lt', 5]]],
    ['of a kind that FT3 lacks', ['X', [key], [['T'], key], null]],
  ])('refuses a descriptor %s', (_, descriptor) => {
    expect(() => shown({ name: 'ft3.add_auth_descriptor', args: [A, A, descriptor] })).toThrow(
      /not the ones that it takes/,
    );
  });
});
