import { expect, test } from 'vitest';
import { ChainClient } from '../../../main/postchain/client.ts';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { fromJson, hasTooManyValues } from '../../../main/postchain/gtv/json.ts';
import { Int64 } from '../../../main/postchain/gtv/value.ts';
import { gtv, inOrder, raw, routes, startNode } from '../../support/nodes.ts';

async function clientOf(behave) {
  return new ChainClient({ ...inOrder([await startNode(behave)]), chainRid: '11'.repeat(32) });
}
const lists = (count) => Array.from({ length: count }, () => []);

test('a reply may hold 500,000 values, and what the caller decodes may hold more', async () => {
  expect(await (await clientOf(gtv(lists(500_000)))).query('any')).toHaveLength(500_000);
  await expect((await clientOf(gtv(lists(500_001)))).query('any')).rejects.toMatchObject({
    name: 'ReplyTooLargeError',
    message: expect.stringContaining('more than 500,000 values'),
  });
  expect(decodeGtv(encodeGtv(lists(500_001)))).toHaveLength(500_001);
});

test('a reply in JSON may hold 300,000', async () => {
  const older = (value) =>
    clientOf(routes({ '/query/': raw(200, 'application/json', JSON.stringify(value)) }));
  expect(await (await older(lists(300_000))).query('any')).toHaveLength(300_000);
  await expect((await older(lists(300_001))).query('any')).rejects.toThrow('more than 300,000 values');
});

test.each([
  ['small numbers, which count for a quarter', 1_200_000, () => 1],
  ['texts, whatever is in them', 300_000, () => '[{\\",:'],
  ['dicts of one entry, which count for two', 150_000, () => ({ key: 1 })],
])('JSON has room for so many %s', (_, most, item) => {
  const isRefused = (length) => hasTooManyValues(Buffer.from(JSON.stringify(Array.from({ length }, item))));
  expect([isRefused(most), isRefused(most + 1)]).toEqual([false, true]);
});

test('a reply that arrives in many pieces is read whole', async () => {
  const bytes = Uint8Array.from({ length: 3_000_000 }, (_, i) => i % 251);
  const read = await (await clientOf(gtv(bytes))).query('any');
  expect(Buffer.compare(read, bytes)).toBe(0);
});

test('keys that are numbers, or the name of the prototype, are entries like any other', () => {
  const entries = [
    ['1000', 1],
    ['2147483648', 2],
    ['7', 3],
    ['__proto__', new Int64(2n ** 60n)],
  ];
  const json = `{${entries.map(([key, value]) => `"${key}":${value.value ?? value}`)}}`;
  for (const dict of [decodeGtv(encodeGtv(new Map(entries))), fromJson(Buffer.from(json))]) {
    expect(new Map(Object.entries(dict))).toEqual(new Map(entries));
  }
});
