import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { createClient } from '../../../main/postchain/client.ts';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { decodeTransaction, transactionRid } from '../../../main/postchain/transaction.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { inOrder, replaying, startNode } from '../../support/nodes.ts';
import { recordedKeys, recording } from '../../support/recordings.ts';

const PROBE = 'D2CBB93AD0CACD00FCEEC6DE1A211B19D6BF474B1113C0EF26042EEC583FB9AF';
const queries = recording('rest/1-queries');
const transactions = recording('rest/2-transactions');
const errors = recording('rest/3-transaction-errors');

const named = (steps, name) => steps.filter(({ step }) => step === name);
const replyTo = (name) => JSON.parse(named(transactions, name)[0].responseBody);

async function clientOn(steps, chain = { chainRid: PROBE }) {
  return createClient({ ...chain, ...inOrder([await startNode(replaying(steps))]) });
}

describe('the recorded chain', () => {
  test('is found by its number', async () => {
    expect((await clientOn(queries, { chainIid: 0 })).chainRid).toBe(PROBE);
    await expect(clientOn(queries, { chainIid: 99 })).rejects.toMatchObject({ name: 'UnknownChainError' });
  });

  test('has hash version 1 on a node without the features route, and 2 where it says so', async () => {
    expect(await (await clientOn(queries)).hashVersion()).toBe(1);
    const newer = await clientOn(recording('rest/4-postchain-client-2.1.5-on-hash-v2'), { chainIid: 0 });
    expect(await newer.hashVersion()).toBe(2);
  });

  test('gives its configuration when asked for GTV', async () => {
    const node = await startNode(replaying(named(queries, 'config as GTV')));
    const client = await createClient({ chainRid: PROBE, nodeUrls: node.url });
    expect(await client.configuration()).toMatchObject({
      signers: [fromHex(recordedKeys.node.pubKey)],
      gtx: { max_transaction_size: 20000 },
    });
    expect(node.requests[0].headers.accept).toBe('application/octet-stream');
  });
});

describe('the recorded queries', () => {
  test('a result keeps every type', async () => {
    expect(await (await clientOn(queries)).query('shapes')).toStrictEqual({
      a_set: [2, 1],
      big: 123456789012345678901234567890n,
      bytes: Uint8Array.of(0, 255),
      dec: '1.5',
      int_map: [[1, 'v']],
      named: { a: 1, b: 'x' },
      nothing: null,
      text_map: { k: 1 },
      unnamed: [1, 'x'],
      yes: 1,
    });
  });

  test('a query goes by name and arguments, or as one object', async () => {
    const client = await clientOn(queries);
    expect(await client.query('echo_big_integer', { value: 2n ** 256n })).toBe(2n ** 256n);
    expect(await client.query({ name: 'echo_boolean', args: { value: true } })).toBe(1);
    expect(await client.query({ name: 'get_note', args: { name: 'none' } })).toBeNull();
  });

  test('a shape checks and converts the result', async () => {
    const client = await clientOn(queries);
    expect(await client.query({ name: 'hello', shape: z.string().transform((s) => s.length) })).toBe(5);
    await expect(client.query('hello', {}, { shape: z.int() })).rejects.toThrow('it must be a number');
  });

  test.each(
    queries.filter((s) => s.status === 400 && /^\["\w+", ?\{/.test(JSON.stringify(s.requestDecoded))),
  )("$step: the refusal carries the node's words", async (step) => {
    const [name, args] = decodeGtv(fromHex(step.requestBodyHex));
    await expect((await clientOn([step])).query(name, args)).rejects.toMatchObject({
      name: name === 'nope' ? 'QueryNotFoundError' : 'QueryFailedError',
      nodeWords: step.responseBody ? JSON.parse(step.responseBody).error : step.responseDecoded,
    });
  });
});

describe('the recorded transactions', () => {
  async function posting(steps, name) {
    const own = named(steps, name);
    const bytes = fromHex(own[0].requestBodyHex);
    return { client: await clientOn(own), bytes, rid: () => transactionRid(decodeTransaction(bytes), 1) };
  }

  test.each(['post as binary', 'post as binary, binary answer accepted', 'two signers', 'no signers at all'])(
    '%s: queued, then confirmed',
    async (name) => {
      const { client, bytes, rid } = await posting(transactions, name);
      expect(await client.post(bytes)).toMatchObject({ outcome: 'queued' });
      expect(await client.status(rid())).toEqual({ status: 'waiting' });
      expect(await client.waitFor(rid())).toEqual({ status: 'confirmed' });
    },
  );

  test.each(['post again after confirmation', 'post the same while it is still queued'])(
    '%s: a duplicate',
    async (name) => {
      const { client, bytes } = await posting(transactions, name);
      expect(await client.post(bytes)).toMatchObject({ outcome: 'duplicate' });
    },
  );

  test('one that was posted twice is confirmed, though the node calls it rejected', async () => {
    const { txRID } = replyTo('is the twice-posted transaction in a block');
    expect(await (await clientOn(transactions)).waitFor(txRID)).toEqual({ status: 'confirmed' });
  });

  test.each(errors.filter((s) => s.method === 'POST' && s.status === 400 && s.requestBodyHex))(
    "$step: refused in the node's words",
    async (step) => {
      await expect((await clientOn([step])).post(fromHex(step.requestBodyHex))).rejects.toMatchObject({
        name: 'TransactionRefusedError',
        nodeWords: JSON.parse(step.responseBody).error,
      });
    },
  );

  test('one that is in no block has neither information nor proof', async () => {
    const client = await clientOn(transactions);
    const { txRID, txData, txHash, blockRID } = replyTo('transaction info');
    expect(await client.transactionInfo(txRID)).toBeNull();
    expect(await client.confirmationProof(txRID)).toBeNull();
    expect(await client.transactionInfo(txRID)).toMatchObject({
      rid: txRID,
      data: fromHex(txData),
      hash: fromHex(txHash),
      blockRid: blockRID,
      blockHeight: 1,
    });
  });

  test('they are counted and listed', async () => {
    const client = await clientOn(transactions);
    const heights = async (filter) =>
      (await client.transactions(filter)).map(({ blockHeight }) => blockHeight);
    expect(await client.transactionCount()).toBe(13);
    expect(await heights({ limit: 2 })).toEqual([10, 10]);
    expect(await heights({ beforeTime: 1798148689689 })).toEqual([1]);
    expect(await heights({ signer: fromHex(recordedKeys.bob.pubKey) })).toEqual([7]);
  });
});

describe('the recorded blocks', () => {
  test('are read by height, by RID and as a list', async () => {
    const client = await clientOn(transactions);
    const { rid, timestamp } = replyTo('newest block')[0];
    expect(await client.lastBlock()).toEqual({ rid, height: 10, timestamp });
    expect(await client.blockAt(0)).toMatchObject({ height: 0, previousRid: PROBE, transactions: [] });
    expect(await client.block(replyTo('block by RID').rid)).toMatchObject({ height: 1 });
    expect(await client.blockAt(999999)).toBeNull();
    expect((await client.blocks({ beforeHeight: 2 })).map(({ height }) => height)).toEqual([1, 0]);
  });

  test("hold their transactions' bytes only when asked", async () => {
    const client = await clientOn(transactions);
    const [[bare], [full]] = [
      await client.blocks({ limit: 1 }),
      await client.blocks({ limit: 1, withData: true }),
    ];
    expect(bare.transactions.map(({ data }) => data)).toEqual([undefined, undefined, undefined]);
    expect(toHex(full.transactions[0].data)).toBe(
      replyTo('newest block with transactions')[0].transactions[0].data,
    );
  });

  test('a filter that the node refuses is no fault of the node', async () => {
    const client = await clientOn(transactions);
    await expect(client.blocks({ beforeHeight: 2, beforeTime: 5 })).rejects.toMatchObject({
      name: 'RequestRefusedError',
      nodeWords: 'Cannot specify both before-time and before-height',
    });
    expect(await client.health()).toMatchObject([{ state: 'up' }]);
  });
});
