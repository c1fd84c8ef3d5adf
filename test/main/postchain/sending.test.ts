import { expect, test } from 'vitest';
import { keySigner, TransactionBuilder } from '../../../main/postchain/builder.ts';
import { ChainClient } from '../../../main/postchain/client.ts';
import { decodeTransaction } from '../../../main/postchain/transaction.ts';
import { fromHex } from '../../../shared/bytes.ts';
import {
  downNode,
  error,
  gtv,
  inOrder,
  json,
  replaying,
  routes,
  serially,
  startNode,
} from '../../support/nodes.ts';
import { recordedChains, recordedKeys, recording } from '../../support/recordings.ts';

const chainRid = recordedChains[0].blockchainRid;
const [alice, bob] = ['alice', 'bob'].map((name) => keySigner(recordedKeys[name].privKey));
const clientOf = (nodes, options) => new ChainClient({ chainRid, ...inOrder(nodes, options) });
const posts = (node) => node.requests.filter(({ method }) => method === 'POST');
const drop = (response) => response.destroy();

const chainNode = ({ post = gtv({}), status = 'confirmed', version = 1 } = {}) =>
  startNode(
    routes({
      '/features': json({ merkle_hash_version: version }),
      '/status': json({ status, rejectReason: 'Nope' }),
      '/transactions/': error(404, "Can't find transaction"),
      '/tx/': post,
    }),
  );
const unsigned = () => new TransactionBuilder(chainRid, 1).addOperation('tick');

test('the recorded version 2 chain confirms what is built for it, after the sent event', async () => {
  const steps = recording('rest/4-postchain-client-2.1.5-on-hash-v2');
  const node = await startNode(replaying(steps));
  const client = clientOf([node], { chainRid: steps[0].responseBody });
  const builder = (await client.newTransaction()).addOperation('set_note', 'd', '2.1.5');
  await builder.addSigners(alice.publicKey).sign(alice);

  const events = [];
  const onSent = (sent) => events.push({ ...sent, lastRequest: node.requests.at(-1).method });
  expect(await client.send(builder, { onSent })).toEqual({
    status: 'confirmed',
    rid: builder.rid,
    data: builder.encode(),
  });
  expect(events).toEqual([{ rid: builder.rid, node: node.url, lastRequest: 'POST' }]);
});

test.each(['no signers at all', 'post again after confirmation'])(
  'raw bytes are sent as they are: %s',
  async (name) => {
    const steps = recording('rest/2-transactions').filter(({ step }) => step === name);
    const node = await startNode(routes({ '/tx/': replaying(steps) }));
    expect(await clientOf([node]).send(fromHex(steps[0].requestBodyHex))).toMatchObject({
      status: 'confirmed',
    });
  },
);

test('signAndSend adds a nop and every signer, and a rejection is a receipt', async () => {
  const node = await chainNode({ status: 'rejected' });
  const receipt = await clientOf([node]).signAndSend(
    [{ name: 'a', args: [true] }, { name: 'b' }],
    [alice, bob],
  );
  expect(receipt).toMatchObject({ status: 'rejected', reason: 'Nope' });
  const [{ body }] = posts(node);
  expect(TransactionBuilder.decode(body, 1)).toMatchObject({ rid: receipt.rid, missingSigners: [] });
  expect(decodeTransaction(body)).toMatchObject({
    operations: [{ name: 'a', args: [1] }, { name: 'b', args: [] }, { name: 'nop' }],
    signers: [alice.publicKey, bob.publicKey],
  });
});

test.each(['confirmed', 'unknown'])(
  'when the reply to the post is lost, the status decides: %s',
  async (status) => {
    const client = clientOf([await chainNode({ post: serially(drop, error(400, 'No')), status })], {
      statusPollCount: 2,
    });
    expect(await client.send(unsigned(), { onSent: expect.unreachable })).toMatchObject({ status });
  },
);

test('it is an error only if no node can have taken the transaction', async () => {
  const send = async (node) => clientOf([await node]).send(unsigned());
  await expect(send(chainNode({ post: error(400, 'No') }))).rejects.toMatchObject({
    name: 'TransactionRefusedError',
  });
  await expect(send(chainNode({ post: error(403, 'Replica') }))).rejects.toMatchObject({
    name: 'NodeDeclinedError',
  });
  await expect(send(downNode())).rejects.toMatchObject({ reason: 'absent' });
});

test.each([
  ['a signature is missing', unsigned().addSigners(bob.publicKey), {}, 'lacks the signature of 0346'],
  ['it is for another chain', new TransactionBuilder('11'.repeat(32), 2), {}, 'for another chain'],
  ['its hash version is wrong', unsigned(), {}, 'The chain uses hash version 2'],
  ['it is no transaction', fromHex('A0020500'), {}, 'not a transaction'],
  ['an option is wrong', unsigned().addNop(), { statusPollCount: -1 }, 'statusPollCount must be'],
])('nothing is posted if %s', async (_, transaction, options, cause) => {
  const node = await chainNode({ version: 2 });
  await expect(clientOf([node]).send(transaction, options)).rejects.toThrow(cause);
  expect(posts(node)).toEqual([]);
});
