import { expect, test } from 'vitest';
import { toSettings } from '../../../main/postchain/settings.ts';
import { Rpc } from '../../../main/relay/client/rpc.ts';
import { merkleTree, sha256 } from '../../../main/relay/comet/merkle.ts';
import { CommitProof, verifyHeader, verifySuccess } from '../../../main/relay/comet/verify.ts';
import { toHex } from '../../../shared/bytes.ts';
import { cometReply } from '../../support/recordings.ts';

const result = (name) => cometReply(name).result;
const { genesis } = result('genesis');
const pinned = {
  chainId: genesis.chain_id,
  relays: genesis.validators.map(({ pub_key, power }) => ({
    key: toHex(Buffer.from(pub_key.value, 'base64')),
    power: Number(power),
  })),
};
const evidence = () =>
  CommitProof.parse({
    tx: result('tx_prove').tx,
    proof: result('tx_prove').proof.proof,
    block: result('commit').signed_header,
    results: result('block_results').txs_results,
    nextBlock: result('commit_next').signed_header,
  });
const flipped = (text) => (text[0] === 'A' ? 'B' : 'A') + text.slice(1);

test.each([
  ['commit', 4],
  ['commit_next', 3],
  ['commit_round1_absent', 3],
])('the recorded %s verifies, with %i signers', (name, signers) => {
  expect(verifyHeader(result(name).signed_header, pinned)).toHaveLength(signers);
});

test('the recorded transaction is proven to have succeeded in block 5', () => {
  expect(verifySuccess(evidence(), pinned).height).toBe(5);
});

test("our tree over the recorded block's transactions has CometBFT's root and aunts", () => {
  const { root, aunts } = merkleTree(
    result('block').block.data.txs.map((tx) => sha256(Buffer.from(tx, 'base64'))),
  );
  expect(toHex(root)).toBe(result('block').block.header.data_hash);
  expect(aunts[3].map((aunt) => aunt.toString('base64'))).toEqual(result('tx_prove').proof.proof.aunts);
});

const votesOf = (altered) => altered.nextBlock.commit.signatures;

test.each([
  [
    'another transaction',
    'not in that block',
    (e) => Object.assign(e, { tx: result('block').block.data.txs[0] }),
  ],
  ['another index', 'not in that block', (e) => Object.assign(e.proof, { index: '2' })],
  ['an aunt too many', 'not in that block', (e) => e.proof.aunts.push(e.proof.aunts[0])],
  ['another total that the path fits', 'its results', (e) => Object.assign(e.proof, { total: '6' })],
  ['another result code', 'its results', (e) => Object.assign(e.results[3], { code: 4 })],
  ['a result left out', 'its results', (e) => e.results.pop()],
  [
    'a later block as the next',
    'does not follow',
    (e) => Object.assign(e, { nextBlock: result('commit_round1_absent').signed_header }),
  ],
  ['another round', 'only 0 of the 4', (e) => Object.assign(e.block.commit, { round: 1 })],
  [
    'an altered signature',
    'only 2 of the 4',
    (e) => Object.assign(votesOf(e)[0], { signature: flipped(votesOf(e)[0].signature) }),
  ],
  [
    'a time cut to milliseconds',
    'only 2 of the 4',
    (e) => Object.assign(votesOf(e)[0], { timestamp: '2026-12-24T21:29:40.252Z' }),
  ],
  ['a vote for no block', 'only 2 of the 4', (e) => Object.assign(votesOf(e)[0], { block_id_flag: 3 })],
  ['one vote twice', 'only 2 of the 4', (e) => votesOf(e).splice(0, 1, votesOf(e)[1])],
])('with %s, the proof is refused', (_, fault, alter) => {
  const altered = evidence();
  alter(altered);
  expect(() => verifySuccess(altered, pinned)).toThrow(fault);
});

test('a change to any field of a header is noticed', () => {
  const { header, commit } = evidence().block;
  const changes = {
    ...Object.fromEntries(Object.entries(header).map(([name, value]) => [name, flipped(String(value))])),
    version: { block: '11', app: '2' },
    height: '6',
    time: header.time.replace('8Z', '9Z'),
    last_block_id: { ...header.last_block_id, parts: { ...header.last_block_id.parts, total: 2 } },
  };
  expect(Object.keys(changes)).toHaveLength(14);
  for (const [name, value] of Object.entries(changes)) {
    expect(() => verifyHeader({ header: { ...header, [name]: value }, commit }, pinned), name).toThrow(
      'does not hold',
    );
  }
});

test('only the pinned chain and validators count', () => {
  const [first, ...rest] = pinned.relays;
  expect(() => verifySuccess(evidence(), { ...pinned, chainId: 'other' })).toThrow('of another relay set');
  for (const relays of [rest, [{ ...first, power: 2 }, ...rest]]) {
    expect(() => verifySuccess(evidence(), { ...pinned, relays })).toThrow('validators are not those');
  }
});

const answering = (name, status = 200) =>
  new Rpc(
    { name: 'relay-1', url: 'http://127.0.0.1:1' },
    toSettings({ fetch: async () => Response.json(cometReply(name), { status }) }),
  );
const TX = Uint8Array.of(1);

test("CometBFT's recorded answers are read for what they mean", async () => {
  expect(await answering('status').status()).toEqual({
    chainId: 'mx-relay-test',
    height: 6,
    catchingUp: false,
  });
  expect(await answering('broadcast_tx_sync_ok').send(TX)).toEqual({ code: 0, log: '' });
  expect(await answering('broadcast_tx_sync_duplicate').send(TX)).toEqual({ code: 0, log: '' });
  expect(await answering('broadcast_tx_sync_rejected').send(TX)).toEqual({ code: 3, log: 'wrong sequence' });
  expect(await answering('tx_not_found').transaction(TX)).toBeUndefined();
  expect(await answering('commit_future_height').commit(9999)).toBeUndefined();
  await expect(answering('broadcast_tx_sync_tx_too_large').send(TX)).rejects.toMatchObject({
    message: 'relay-1 could not serve the request.',
    nodeWords: expect.stringContaining('Tx too large'),
  });
  await expect(answering('broadcast_tx_sync_body_too_large', 400).send(TX)).rejects.toMatchObject({
    nodeWords: expect.stringContaining('request body too large'),
  });
  await expect(answering('genesis').status()).rejects.toThrow('does not answer as a relay does');
});
