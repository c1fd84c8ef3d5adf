import { setImmediate } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { ChainClient } from '../../../main/postchain/client.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { STRATEGIES } from '../../../main/postchain/settings.ts';
import {
  downNode,
  error,
  gtv,
  hang,
  html,
  inOrder,
  json,
  raw,
  redirect,
  routes,
  serially,
  startNode,
} from '../../support/nodes.ts';
import { recording } from '../../support/recordings.ts';

const BALANCE = { amount: 5n, asset: { symbol: 'CHR' } };
const honest = gtv(BALANCE);
const lying = gtv({ ...BALANCE, amount: 6n });
const clientOf = (nodes, options) =>
  new ChainClient({ chainRid: '11'.repeat(32), ...inOrder(nodes, options) });
const nodesThat = (...ways) => Promise.all(ways.map((way) => (way === 'down' ? downNode() : startNode(way))));
const asked = (nodes) => nodes.map(({ requests }) => requests.length);

function halfReply(response) {
  const body = encodeGtv(BALANCE);
  response
    .writeHead(200, { 'content-length': body.length })
    .write(body.slice(0, 9), () => response.destroy());
}

/** Moves the client's time-out forward, so that no test waits for one. */
function useFakeTimeouts() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  return (milliseconds) => vi.advanceTimersByTime(milliseconds);
}
afterEach(() => void vi.useRealTimers());

/** What the node does, the error if no other node helps, and how many of three attempts reach it. */
const FAULTS = [
  ['is down', 'down', { name: 'NodeUnreachableError', reason: 'absent' }, 0],
  ['drops the connection', (response) => response.destroy(), { reason: 'broken' }, 3],
  ['sends half a reply', halfReply, { reason: 'broken' }, 3],
  [
    'sends half a value',
    raw(200, 'text/plain', encodeGtv(BALANCE).slice(0, 9)),
    { name: 'MalformedReplyError' },
    3,
  ],
  ['sends HTML', html(200), { message: expect.stringContaining('it is a web page') }, 3],
  ['answers 400 in HTML', html(400), { name: 'NodeDeclinedError' }, 1],
  ['answers 403', error(403, 'Replica'), { name: 'NodeDeclinedError' }, 1],
  ['answers 404', error(404, "Can't find blockchain"), { name: 'UnknownChainError' }, 1],
  ['answers 409', error(409, 'Conflict'), { name: 'NodeDeclinedError' }, 1],
  ['answers 500', error(500, 'Unknown error'), { reason: 'fault', nodeWords: 'Unknown error' }, 3],
  ['answers 503', error(503, 'Queue full'), { reason: 'busy' }, 3],
  ['redirects in a circle', redirect(''), { message: expect.stringContaining('redirects more than 5') }, 18],
];

describe.each(STRATEGIES)('%s', (strategy) => {
  test.each(FAULTS)(
    'a lone node that %s gives an error that says so',
    async (_, fault, expected, attempts) => {
      const nodes = await nodesThat(fault);
      await expect(clientOf(nodes, { strategy }).query('q')).rejects.toMatchObject({
        node: nodes[0].url,
        ...expected,
      });
      expect(asked(nodes)).toEqual([attempts]);
    },
  );

  test('a slow node is waited for until the time-out, and a hanging one no longer', async () => {
    const pass = useFakeTimeouts();
    const slow = (response) => pass(14_999) && honest(response);
    const nodes = await nodesThat(serially(slow, () => pass(15_000)));
    const client = clientOf(nodes, { strategy });
    expect(await client.query('q')).toEqual(BALANCE);
    await expect(client.query('q')).rejects.toMatchObject({ reason: 'timeout' });
    expect(asked(nodes)).toEqual([2]);
  });

  test.each([301, 302, 307, 308])(
    'a %i redirect is followed with the same method and body',
    async (status) => {
      const [host] = await nodesThat(honest);
      const [front] = await nodesThat(redirect(host.url, status));
      expect(await clientOf([front], { strategy }).query('q')).toEqual(BALANCE);
      expect(host.requests).toMatchObject([{ method: 'POST', body: front.requests[0].body }]);
    },
  );

  test('a node that recovers is asked again after the interval', async () => {
    const client = clientOf(await nodesThat(serially(error(503, ''), halfReply, honest)), { strategy });
    expect(await client.query('q')).toEqual(BALANCE);
    expect(client.settings.clock.sleeps).toEqual([500, 500]);
  });

  test('a cancelled request ends at once, closes its connection and blames no node', async () => {
    const cancel = new AbortController();
    const closed = Promise.withResolvers();
    const nodes = await nodesThat((response) => response.on('close', closed.resolve) && cancel.abort());
    const client = clientOf(nodes, { strategy, timeout: 600_000 });
    await expect(client.query('q', {}, { signal: cancel.signal })).rejects.toThrow(
      'The request was cancelled.',
    );
    await closed.promise;
    expect(await client.health()).toMatchObject([{ state: 'untried' }]);
  });
});

describe.each(['abort-on-error', 'try-next-on-error'])('%s', (strategy) => {
  test.each(FAULTS)('moves on from a node that %s, and lets it rest', async (_, fault) => {
    const nodes = await nodesThat(fault, honest);
    const client = clientOf(nodes, { strategy });
    expect(await client.query('q')).toEqual(BALANCE);
    const [before] = asked(nodes);
    expect(await client.query('q')).toEqual(BALANCE);
    expect(asked(nodes)).toEqual([before, 2]);
    expect(await client.health()).toMatchObject([{ state: 'down', restsUntil: 30_000 }, { state: 'up' }]);
  });

  test('moves on from a node that stalls in the middle of its reply', async () => {
    const pass = useFakeTimeouts();
    const nodes = await nodesThat((response) => response.write('half', () => pass(15_000)), honest);
    expect(await clientOf(nodes, { strategy }).query('q')).toEqual(BALANCE);
  });

  test('stops at a query that does not exist', async () => {
    const nodes = await nodesThat(gtv({ error: 'No such', code: 'QUERY_NOT_FOUND' }, 400), honest);
    await expect(clientOf(nodes, { strategy }).query('q')).rejects.toMatchObject({
      name: 'QueryNotFoundError',
    });
  });
});

test('on a 400, abort-on-error stops and try-next-on-error asks the next node', async () => {
  const nodes = await nodesThat(error(400, 'No such account'), honest);
  await expect(clientOf(nodes).query('q')).rejects.toMatchObject({ name: 'QueryFailedError' });
  expect(asked(nodes)).toEqual([1, 0]);
  expect(await clientOf(nodes, { strategy: 'try-next-on-error' }).query('q')).toEqual(BALANCE);
});

describe('single-endpoint', () => {
  const strategy = 'single-endpoint';

  test.each([...FAULTS, ['answers 400', error(400, 'No'), { name: 'QueryFailedError' }]])(
    'does not leave a node that %s within a request',
    async (_, fault, expected) => {
      const nodes = await nodesThat(fault, honest);
      await expect(clientOf(nodes, { strategy }).query('q')).rejects.toMatchObject(expected);
      expect(nodes[1].requests).toEqual([]);
    },
  );

  test('takes another node for the next request', async () => {
    const client = clientOf(await nodesThat('down', honest), { strategy });
    await expect(client.query('q')).rejects.toThrow('cannot be reached');
    expect(await client.query('q')).toEqual(BALANCE);
  });
});

test.each(STRATEGIES.slice(0, 3))('%s believes a lying node, for it asks no second', async (strategy) => {
  expect(await clientOf(await nodesThat(lying, honest), { strategy }).query('q')).toMatchObject({
    amount: 6n,
  });
});

describe('query-majority', () => {
  const vote = (nodes) => clientOf(nodes, { strategy: 'query-majority', timeout: 600_000 }).query('q');

  test.each([...FAULTS, ['hangs', hang], ['answers 400', error(400, 'No')]])(
    'outvotes one node of four that %s',
    async (_, fault) => {
      expect(await vote(await nodesThat(fault, honest, honest, honest))).toEqual(BALANCE);
    },
  );

  test.each([0, 1, 2, 3])(
    'one lying node of four cannot change a balance, though it answers first (%i)',
    async (place) => {
      const lied = Promise.withResolvers();
      const ways = Array(4).fill((response) => lied.promise.then(() => honest(response)));
      expect(
        await vote(await nodesThat(...ways.with(place, (response) => lied.resolve(lying(response))))),
      ).toEqual(BALANCE);
    },
  );

  test.each([
    ['two lie', [lying, lying, honest, honest]],
    ['one lies and one is down', [lying, 'down', honest, honest]],
    ['one lies and three are down', [lying, 'down', 'down', 'down']],
    ['two give a big integer as an integer', [gtv(5), gtv(5), gtv(5n), gtv(5n)]],
  ])('gives no answer when of four nodes %s', async (_, ways) => {
    await expect(vote(await nodesThat(...ways))).rejects.toThrow('No 3 of the 4 nodes gave the same answer');
  });

  test('a node that is listed three times votes once', async () => {
    const [liar, other] = await nodesThat(lying, honest);
    await expect(vote([liar, { url: `${liar.url}/` }, liar, other])).rejects.toThrow('No 2 of the 2 nodes');
  });

  test('nodes that are a block behind get another attempt', async () => {
    const behind = () => serially(gtv({ ...BALANCE, amount: 4n }), honest);
    expect(await vote(await nodesThat(behind(), behind(), honest, honest))).toEqual(BALANCE);
  });

  test('a refusal needs the majority too, however it is worded', async () => {
    const nodes = await nodesThat(lying, error(400, 'No'), gtv('Nope', 400), gtv({ error: 'Never' }, 400));
    await expect(vote(nodes)).rejects.toMatchObject({ name: 'QueryFailedError' });
  });
});

describe('a node that is behind', () => {
  const block = JSON.parse(
    recording('rest/2-transactions').find((s) => s.step === 'block by RID').responseBody,
  );

  test.each(STRATEGIES.filter((name) => name !== 'single-endpoint'))(
    'hides no block under %s',
    async (strategy) => {
      // Each node keeps its own witness of a block.
      const others = ['00', '01', '02'].map((witness) => json({ ...block, witness }));
      const client = clientOf(await nodesThat(json(null), ...others), { strategy });
      expect(await client.blockAt(1)).toMatchObject({ rid: block.rid });
    },
  );

  test('cannot pass one block off as another', async () => {
    await expect(clientOf(await nodesThat(json(block))).blockAt(2)).rejects.toThrow('it is another block');
  });

  test("does not decide the hash version, and nor does an outage or a proxy's 404", async () => {
    const older = raw(404, 'text/plain', '');
    expect(await clientOf(await nodesThat(older, json({ merkle_hash_version: 2 }))).hashVersion()).toBe(2);
    expect(await clientOf(await nodesThat(json({}))).hashVersion()).toBe(1);
    for (const way of ['down', html(404), error(404, "Can't find blockchain")]) {
      await expect(clientOf(await nodesThat(way)).hashVersion()).rejects.toThrow('The node');
    }
    await expect(clientOf(await nodesThat(json({ merkle_hash_version: 3 }))).hashVersion()).rejects.toThrow(
      'version 3',
    );
  });
});

describe('posting', () => {
  const queues = gtv({});
  const post = (nodes, strategy) => clientOf(nodes, { strategy }).post(Uint8Array.of(1));

  test.each(STRATEGIES)('under %s one node gets the transaction', async (strategy) => {
    const nodes = await nodesThat(queues, queues);
    expect(await post(nodes, strategy)).toEqual({ node: nodes[0].url, outcome: 'queued' });
    expect(asked(nodes)).toEqual([1, 0]);
  });

  test('moves on from a replica and from a captive portal', async () => {
    const nodes = await nodesThat(error(403, 'Replica'), html(200), queues);
    expect(await post(nodes)).toEqual({ node: nodes[2].url, outcome: 'queued' });
  });

  test('a 409 after a lost reply means that the node has it', async () => {
    const nodes = await nodesThat(serially(halfReply, error(409, 'Transaction already in queue')));
    expect(await post(nodes)).toMatchObject({ outcome: 'duplicate' });
  });

  test('a refusal is final only if no other node may have taken it', async () => {
    const refuses = error(400, 'Unknown operation');
    await expect(post(await nodesThat('down', refuses))).rejects.toMatchObject({
      name: 'TransactionRefusedError',
    });
    await expect(post(await nodesThat(halfReply, refuses))).rejects.toMatchObject({ reason: 'broken' });
  });
});

test('a reply over 32 MiB is refused, however small it is when compressed', async () => {
  const bomb = gzipSync(Buffer.alloc(32 * 2 ** 20 + 1));
  const nodes = await nodesThat((response) =>
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(bomb),
  );
  await expect(clientOf(nodes).query('q')).rejects.toMatchObject({ name: 'ReplyTooLargeError' });
  expect(asked(nodes)).toEqual([1]);
});

describe.each(STRATEGIES.slice(0, 3))('byMajority under %s', (strategy) => {
  const vote = async (ways) =>
    clientOf(await nodesThat(...ways), { strategy, timeout: 600_000 })
      .byMajority()
      .query('q');

  test.each([
    ['three of five agree, while one lies and one hangs', [lying, hang, honest, honest, honest]],
    ['two agree and the other three are down', ['down', 'down', 'down', honest, honest]],
    ['there is only one node', [honest]],
  ])('gives the answer when %s', async (_, ways) => {
    expect(await vote(ways)).toEqual(BALANCE);
  });

  test.each([
    ['a liar alone answers', [lying, 'down', 'down'], 'No 2 of the 3'],
    ['two of four agree and one disagrees', [lying, lying, honest, 'down'], 'No 3 of the 4'],
    ['two of four agree and one refuses', [lying, lying, error(400, 'No'), 'down'], 'No 3 of the 4'],
    ['two nodes differ', [lying, honest], 'No 2 of the 2'],
  ])('gives none when %s', async (_, ways, words) => {
    await expect(vote(ways)).rejects.toThrow(words);
  });
});

describe('byMajority', () => {
  test('takes two nodes of four only when the others have run out of time', async () => {
    const pass = useFakeTimeouts();
    const client = clientOf(await nodesThat(honest, honest, hang, hang));
    const answered = vi.fn();
    const read = client.byMajority().query('q').then(answered);
    while ((await client.health()).filter(({ state }) => state === 'up').length < 2) await setImmediate();
    await vi.advanceTimersByTimeAsync(14_999);
    expect(answered).not.toHaveBeenCalled();
    pass(1);
    await read;
    expect(answered).toHaveBeenCalledWith(BALANCE);
  });

  test('does not lower the bar of query-majority', async () => {
    const client = clientOf(await nodesThat(honest, honest, 'down', 'down'), { strategy: 'query-majority' });
    await expect(client.byMajority().query('q')).rejects.toThrow('No 3 of the 4');
  });

  test('leaves the client that it came from as it was, and posts to one node', async () => {
    const nodes = await nodesThat(gtv({}), honest, honest);
    const client = clientOf(nodes);
    await client.byMajority().post(Uint8Array.of(1));
    expect([await client.query('q'), asked(nodes)]).toEqual([{}, [2, 0, 0]]);
  });

  test('does not take "confirmed" from one node', async () => {
    const node = (status) =>
      routes({ status: json({ status }), transactions: error(404, "Can't find transaction") });
    const client = clientOf(await nodesThat(node('confirmed'), node('unknown'), node('unknown')));
    expect(await client.byMajority().status('22'.repeat(32))).toEqual({ status: 'waiting' });
  });
});

test("a one-node client's signal ends all of its requests, and frees their places in the pool", async () => {
  const nodes = await nodesThat(honest, hang);
  const client = clientOf(nodes, { connectionPoolSize: 2, timeout: 600_000 });
  const cancel = new AbortController();
  const one = client.on(nodes[1].url, cancel);
  const own = { signal: new AbortController().signal };
  const requests = [one.query('q'), one.lastBlock(own), one.byMajority().query('q'), one.checkHealth()];
  await expect.poll(() => nodes[1].requests.length).toBeGreaterThanOrEqual(2);
  cancel.abort();
  const ends = await Promise.allSettled([...requests, one.query('q')]);
  expect(ends.map(({ reason }) => reason.name)).toEqual(Array(5).fill('RequestCancelledError'));
  expect(await client.query('q')).toEqual(BALANCE);
});
