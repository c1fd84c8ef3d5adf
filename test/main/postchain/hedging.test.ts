// The nodes here are functions behind a stand-in for `fetch`, and all time is fake, so every delay is exact.
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { ChainClient } from '../../../main/postchain/client.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { proveTransaction } from '../../../main/postchain/proofs/prove.ts';
import { recording } from '../../support/recordings.ts';

const [CHAIN, RID] = ['11', '22'].map((byte) => byte.repeat(32));
/** With the default settings, a node that has not answered on a route yet is late after 100 + 2 × 150 ms. */
const LATE = 400;
const OVERDUE = LATE + 15_000 / 5;

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance', 'Date'] }));
afterEach(() => void vi.useRealTimers());

const sleep = (time) => new Promise((resolve) => setTimeout(resolve, time));
const hang = () => new Promise(() => {});
const after = (time, way) => (path) => sleep(time).then(() => way(path));
const gtv = (value, status) => () => new Response(encodeGtv(value), { status });
const json = (value, status) => () => Response.json(value, { status });
const serially =
  (...ways) =>
  (path) =>
    (ways.length > 1 ? ways.shift() : ways[0])(path);
const noBlock = json({ error: "Can't find transaction" }, 404);
const refuses = json({ error: 'No' }, 400);

/** `ways[i](path)` answers for node i, and can be replaced along the way. */
function network(ways, options = {}) {
  const urls = ways.map((_, node) => `https://node${node}.example`);
  const [asked, open] = [ways.map(() => 0), ways.map(() => 0)];
  async function fetch(url, { signal }) {
    const { origin, pathname } = new URL(url);
    const node = urls.indexOf(origin);
    const aborted = new Promise((_, reject) => signal.addEventListener('abort', reject));
    asked[node]++;
    open[node]++;
    return Promise.race([ways[node](pathname), aborted]).finally(() => open[node]--);
  }
  const clock = { now: () => Date.now(), sleep };
  const where = options.directoryNodeUrls ? { directoryNodeUrls: urls } : { nodeUrls: urls };
  const client = new ChainClient({ chainRid: CHAIN, fetch, clock, random: () => 0, ...options, ...where });
  return { client, ways, urls, asked, open };
}

/** What a request gives or throws, and after how many milliseconds. */
async function timed(request) {
  const start = Date.now();
  const ended = request.catch((error) => error).then((result) => [result, Date.now() - start]);
  await vi.runAllTimersAsync();
  return ended;
}

describe.each(['abort-on-error', 'try-next-on-error'])('under %s', (strategy) => {
  test('a hanging node delays one request a little, is dropped, and is then asked last', async () => {
    const { client, asked, open } = network([hang, gtv(1), gtv(2), gtv(3)], { strategy });
    expect(await timed(client.query('q'))).toEqual([1, LATE]);
    expect(await timed(client.query('q'))).toEqual([1, 0]);
    expect({ asked, open }).toEqual({ asked: [1, 2, 0, 0], open: [0, 0, 0, 0] });
  });

  test('a late node still wins if it is the first to answer', async () => {
    const { client } = network([after(LATE + 50, gtv(0)), hang], { strategy });
    expect(await timed(client.query('q'))).toEqual([0, LATE + 50]);
  });

  test('busy nodes get their second attempt while another hangs', async () => {
    const { client } = network([hang, serially(json({}, 503), gtv(1))], { strategy });
    expect(await timed(client.query('q'))).toEqual([1, LATE + 500]);
  });

  test('a refusal of a query does not wait for a hanging node', async () => {
    const { client } = network([hang, refuses, refuses, refuses], { strategy });
    expect(await timed(client.query('q'))).toMatchObject([{ name: 'QueryFailedError' }, LATE]);
  });

  test('when all nodes hang, each has its whole time-out', async () => {
    const { client } = network([hang, hang], { strategy });
    expect(await timed(client.query('q'))).toMatchObject([{ reason: 'timeout' }, LATE + 15_000]);
  });
});

test.each([{ strategy: 'single-endpoint' }, { hedgeDelay: 15_000 }])(
  'with %o, a late node is waited for',
  async (options) => {
    const { client, asked } = network([after(14_000, gtv(0)), gtv(1)], options);
    expect([await timed(client.query('q')), asked]).toEqual([
      [0, 14_000],
      [1, 0],
    ]);
  },
);

test('the sticky node is left when it is late, and is not gone back to', async () => {
  const { client, ways } = network([after(20, gtv(0)), gtv(1)], { stickyNode: true });
  await timed(client.query('q'));
  ways[0] = hang;
  expect(await timed(client.query('q'))).toEqual([1, 100 + 2 * 20]);
  ways[0] = gtv(0);
  await vi.advanceTimersByTimeAsync(60_000);
  expect(await timed(client.query('q'))).toEqual([1, 0]);
});

test('a slow node gets another chance after unreachableDuration', async () => {
  const { client } = network([serially(hang, gtv(0)), gtv(1)]);
  await timed(client.query('q'));
  await vi.advanceTimersByTimeAsync(29_999);
  expect(await timed(client.query('q'))).toEqual([1, 0]);
  await vi.advanceTimersByTimeAsync(1);
  expect(await timed(client.query('q'))).toEqual([0, 0]);
});

describe('the wait before the next node is asked', () => {
  test.each([2000, 12_000])(
    'grows for a query that takes %i ms, so that only the first is doubled',
    async (time) => {
      const { client, asked } = network([after(time, gtv(0)), after(time, gtv(1))]);
      for (let i = 0; i < 5; i++) expect(await timed(client.query('slow'))).toEqual([0, time]);
      expect(asked).toEqual([5, 1]);
    },
  );

  test('follows the longest of the latest replies, where their sizes differ', async () => {
    const times = [3000, 5, 5, 3000, 5, 3000];
    const { client, asked } = network([serially(...times.map((time) => after(time, gtv(0)))), hang]);
    for (const _ of times) await timed(client.query('q'));
    expect(asked).toEqual([6, 1]);
  });

  test('stays short for another query', async () => {
    const { client } = network([serially(after(5000, gtv(0)), hang), serially(hang, gtv(1))]);
    await timed(client.query('slow'));
    vi.setSystemTime(Date.now() + 30_000);
    expect(await timed(client.query('quick'))).toEqual([1, LATE]);
  });

  test('stays short for a node that is far slower than another', async () => {
    const { client, urls } = network([after(10_000, gtv(0)), gtv(1)]);
    for (const url of urls) await timed(client.on(url).query('q'));
    expect(await timed(client.query('q'))).toEqual([1, 100 + 2 * 1000]);
  });
});

describe('a post', () => {
  const post = (client) => timed(client.post(Uint8Array.of(1)));

  test('goes to the next node too', async () => {
    const { client, urls } = network([hang, gtv({}), gtv({}), gtv({})]);
    expect(await post(client)).toEqual([{ node: urls[1], outcome: 'queued' }, LATE]);
  });

  test.each(['abort-on-error', 'try-next-on-error', 'query-majority'])(
    'is not called refused under %s while a silent node may have taken it',
    async (strategy) => {
      const { client, urls } = network([hang, refuses, refuses, refuses], { strategy });
      expect(await post(client)).toMatchObject([{ node: urls[0], reason: 'timeout' }, OVERDUE]);
    },
  );

  test.each([
    ['takes it', gtv({}), { outcome: 'queued' }],
    ['refuses it too', refuses, { name: 'TransactionRefusedError' }],
  ])('that one node refuses waits for a late node, which %s', async (_, way, result) => {
    const { client } = network([after(2000, way), refuses]);
    expect(await post(client)).toMatchObject([result, 2000]);
  });
});

describe('"no block has it"', () => {
  const steps = recording('more/config-at-a-height');
  const [, , chainRid, rid] = steps[0].path.split('/');
  const inBlock = () => new Response(steps[1].responseBody);

  test('is checked with the other nodes together', async () => {
    const { client } = network([noBlock, noBlock, noBlock, inBlock].map((way) => after(100, way)));
    expect(await timed(client.landing(rid))).toMatchObject([{ height: 34 }, 200]);
  });

  test('waits for a hanging node only until it is late, and next time not at all', async () => {
    const { client, open } = network([noBlock, hang, noBlock, noBlock]);
    expect(await timed(client.landing(rid))).toEqual([null, LATE]);
    expect([await timed(client.landing(rid)), open]).toEqual([
      [null, 0],
      [0, 0, 0, 0],
    ]);
  });

  test.each([
    ['one node', [noBlock, after(2000, inBlock)]],
    ['two nodes of four', [noBlock, noBlock, hang, after(2000, inBlock)]],
  ])('from %s does not outweigh late nodes', async (_, ways) => {
    expect(await timed(network(ways).client.landing(rid))).toMatchObject([{ height: 34 }, 2000]);
  });

  test('from one node stands when the other is overdue, which then rests', async () => {
    const { client } = network([noBlock, hang]);
    expect(await timed(client.landing(rid))).toEqual([null, OVERDUE]);
    expect(await timed(client.landing(rid))).toEqual([null, 0]);
  });

  test('does not hide a rejection by the node that took the transaction, though that was late before', async () => {
    const rejects = (path) =>
      path.endsWith('status') ? json({ status: 'rejected', rejectReason: 'No' })() : noBlock();
    const other = (path) => (path.endsWith('status') ? json({ status: 'unknown' })() : noBlock());
    const { client, urls } = network([serially(hang, after(50, rejects)), other, other, other]);
    await timed(client.landing(RID));
    const [status] = await timed(client.status(RID, { node: urls[0] }));
    expect(status).toEqual({ status: 'rejected', reason: 'No' });
  });

  describe('and a bad proof', () => {
    const { responseBodyHex } = steps.find(({ path }) => path.endsWith('?height=0'));
    const serving = (proof) => (path) => {
      if (path.endsWith('Proof')) return new Response(proof);
      if (path.endsWith('features')) return new Response(null, { status: 404 });
      return path.startsWith('/config') ? new Response(Buffer.from(responseBodyHex, 'hex')) : inBlock();
    };
    const [good, bad] = [serving(steps[0].responseBody), serving('{"proof":"00"}')];
    const prove = (ways) => timed(proveTransaction(network(ways, { chainRid }).client, rid));

    test('do not hide a good one behind a hanging node', async () => {
      expect(await prove([bad, hang, bad, good])).toMatchObject([{ rid }, LATE]);
    });

    test('from all the others does not wait out a hanging node', async () => {
      expect(await prove([bad, hang, bad, bad])).toMatchObject([{ name: 'InvalidProofError' }, 3000]);
    });
  });
});

test('discovery passes over a hanging system node', async () => {
  const system = (path) => {
    if (path.endsWith('iid_0')) return new Response('DD'.repeat(32));
    return gtv(path.endsWith(CHAIN) ? 'found' : ['https://node1.example'])();
  };
  const { client, asked } = network([hang, system], { directoryNodeUrls: true });
  expect([await timed(client.query('q')), asked[0]]).toEqual([['found', LATE], 1]);
});

describe.each([
  ['query-majority', (ways) => network(ways, { strategy: 'query-majority' }).client],
  ['byMajority', (ways) => network(ways).client.byMajority()],
])('%s with a hanging node', (_, voting) => {
  test('asks a node that is a block behind again', async () => {
    const client = voting([hang, serially(gtv(4), gtv(5)), gtv(5), gtv(5)]);
    expect(await timed(client.query('q'))).toEqual([5, LATE + 500]);
  });

  test('gives up on a split that lasts once that node is overdue', async () => {
    const client = voting([hang, gtv(4), gtv(5), gtv(5)]);
    expect(await timed(client.query('q'))).toMatchObject([{ name: 'NoMajorityError' }, OVERDUE]);
  });
});

test('byMajority does not wait out the nodes that have just run out of time', async () => {
  const client = network([hang, hang, gtv(5), gtv(5)]).client.byMajority();
  expect(await timed(client.query('q'))).toEqual([5, 15_000]);
  expect(await timed(client.query('q'))).toEqual([5, LATE]);
});

test('requests to a hanging node leave the pool to others, and keep to its size on that node', async () => {
  const { client, urls, open } = network([hang, gtv(1)], { connectionPoolSize: 2 });
  const stuck = [1, 2, 3, 4].map(() =>
    client
      .on(urls[0])
      .query('q')
      .catch(({ reason }) => reason),
  );
  const other = client.query('q').then((answer) => [answer, [...open]]);
  expect(await timed(other)).toEqual([[1, [2, 0]], 2 * LATE]);
  expect(await Promise.all(stuck)).toEqual(Array(4).fill('timeout'));
});

test('cancelling ends all of the attempts, and blames no node', async () => {
  const { client, open } = network([hang, hang]);
  const cancel = new AbortController();
  setTimeout(() => cancel.abort(), 1000);
  expect(await timed(client.query('q', {}, cancel))).toMatchObject([{ name: 'RequestCancelledError' }, 1000]);
  expect([open, await client.health()]).toMatchObject([
    [0, 0],
    [{ state: 'untried' }, { state: 'untried' }],
  ]);
});
