// The replies that cost the most memory for their size. Each fills 32 MiB: with as many of its values as the client
// takes, and then with a text that takes two bytes a character in memory.
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { MAX_JSON_VALUES } from '../../../main/postchain/gtv/json.ts';
import { MAX_VALUES, SMALL_VALUE } from '../../../main/postchain/gtv/value.ts';
import { historyPage } from '../history-page.ts';

export const SIZE = 32 * 2 ** 20;
/** Leaves room for the wrapping. */
const ROOM = SIZE - 1000;
const MANY = MAX_VALUES - 100;
const MANY_SMALL = MANY / SMALL_VALUE;
const JSON_MANY = MAX_JSON_VALUES - 100;
const TOO_MANY = 'ReplyTooLargeError';

const wide = (size) => `€${'a'.repeat(size)}`;
const times = (count, item) => Array.from({ length: count }, (_, i) => item(i));
const key = (i) => `k${i.toString(36)}`;
/** Dicts within dicts, so that each value is a dict with one key. */
const nested = (count, keyOf) =>
  times(count / 100, (i) =>
    times(99, (j) => keyOf(99 * i + j)).reduce((inner, name) => ({ [name]: inner }), {}),
  );

function element(tag, content) {
  const head = Buffer.of(tag, 0x84, 0, 0, 0, 0);
  head.writeUInt32BE(content.length, 2);
  return Buffer.concat([head, content]);
}

const gtv = (value) => ({ call: 'query', make: () => encodeGtv(value()) });
const gtvOf = (values) =>
  gtv(() => {
    const made = values();
    return [made, wide(ROOM - encodeGtv(made).length)];
  });
const gtvFullOf = (hex) => ({
  call: 'query',
  make: () => element(0xa5, element(0x30, Buffer.alloc(ROOM - (ROOM % (hex.length / 2)), hex, 'hex'))),
  ending: TOO_MANY,
});

const json = (call, text) => ({ call, make: () => Buffer.from(text()) });
/** With a long integer, which the client must keep exact. */
const jsonOf = (items) =>
  json('jsonQuery', () => {
    const made = items().join();
    return `[${made},9007199254740993,"${wide(ROOM - made.length)}"]`;
  });
const jsonFullOf = (item) => ({
  ...json('jsonQuery', () => `[${`${item},`.repeat(ROOM / (item.length + 1))}0]`),
  ending: TOO_MANY,
});
const filled = (before, after = '"}') => `${before}${wide(ROOM - before.length)}${after}`;
const ID = `"${'11'.repeat(32)}"`;
const block = (transactions) =>
  `{"rid":${ID},"prevBlockRID":${ID},"height":1,"timestamp":1,"header":"","witness":"","transactions":[${transactions}]`;

export const REPLIES = {
  'GTV, one byte array': gtv(() => new Uint8Array(ROOM)),
  'GTV, one text': gtv(() => wide(ROOM)),
  'GTV, one text, in gzip': { ...gtv(() => wide(ROOM)), isGzipped: true },
  'GTV, one dict key': gtv(() => ({ [wide(ROOM)]: null })),
  'GTV, one big integer': gtvOf(() => -(1n << BigInt(8 * 32 * MANY))),
  'GTV, pages of history': gtvOf(() => times(MANY / 2110, () => historyPage(10_000))),
  'GTV, nulls': gtvOf(() => times(MANY_SMALL, () => null)),
  'GTV, small integers': gtvOf(() => times(MANY_SMALL, () => 1)),
  'GTV, big integers': gtvOf(() => times(MANY, BigInt)),
  'GTV, short texts': gtvOf(() => times(MANY, key)),
  'GTV, empty byte arrays': gtvOf(() => times(MANY, () => new Uint8Array())),
  'GTV, byte arrays of 65': gtvOf(() => times(Math.min(MANY, ROOM / 70), () => new Uint8Array(65))),
  'GTV, empty arrays': gtvOf(() => times(MANY, () => [])),
  'GTV, arrays of one': gtvOf(() => times(MANY / 5, () => [[[[[]]]]])),
  'GTV, empty dicts': gtvOf(() => times(MANY, () => ({}))),
  'GTV, dicts with keys of their own': gtvOf(() => nested(MANY, key)),
  'GTV, dicts with a number as key': gtvOf(() => nested(MANY, () => 1000)),
  'GTV, one dict of many keys': gtvOf(() => new Map(times(MANY, (i) => [key(i), new Uint8Array()]))),
  'GTV, nothing but nulls': gtvFullOf('a0020500'),
  'GTV, nothing but empty byte arrays': gtvFullOf('a1020400'),
  'GTV, nothing but empty dicts, in gzip': { ...gtvFullOf('a4023000'), isGzipped: true },

  'JSON, one proof in hex': json('proof', () => `{"note":"€","proof":"${'AB'.repeat(ROOM / 2)}"}`),
  'JSON, one proof as numbers': json('proof', () =>
    filled(`{"proof":[${times(JSON_MANY / SMALL_VALUE, () => 1)}],"note":"`),
  ),
  'JSON, one reason': json('status', () => filled('{"status":"waiting","rejectReason":"')),
  'JSON, a block of transactions': json('blocks', () =>
    filled(`[${block(times(JSON_MANY / 4, () => `{"rid":${ID},"hash":"","data":""}`))},"note":"`, '"}]'),
  ),
  'JSON, one id': {
    ...json('blocks', () => `[{"note":"€","rid":"${'AB'.repeat(ROOM / 2)}"}]`),
    ending: 'MalformedReplyError',
  },
  'JSON, one error': {
    ...json('query', () => filled('{"error":"')),
    status: 400,
    ending: 'NodeDeclinedError',
  },
  'JSON, one text': jsonOf(() => [0]),
  'JSON, one text of escapes': json('jsonQuery', () => `[9007199254740993,"€${'\\n'.repeat(ROOM / 2)}"]`),
  'JSON, small integers': jsonOf(() => times(JSON_MANY / SMALL_VALUE, () => 1)),
  'JSON, long integers': jsonOf(() => times(JSON_MANY, () => '9007199254740993')),
  'JSON, short texts': jsonOf(() => times(JSON_MANY, (i) => `"${key(i)}"`)),
  'JSON, empty arrays': jsonOf(() => times(JSON_MANY, () => '[]')),
  'JSON, empty dicts': jsonOf(() => times(JSON_MANY, () => '{}')),
  'JSON, dicts with keys of their own': jsonOf(() =>
    nested(JSON_MANY, key).map((dict) => JSON.stringify(dict)),
  ),
  'JSON, dicts with a number as key': jsonOf(() =>
    nested(JSON_MANY, () => 1000).map((dict) => JSON.stringify(dict)),
  ),
  'JSON, one dict of many keys': jsonOf(() => [`{${times(JSON_MANY, (i) => `"${key(i)}":{}`)}}`]),
  'JSON, nothing but zeros': jsonFullOf('0'),
  'JSON, nothing but empty dicts': jsonFullOf('{}'),
};
