import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { publicKeyOf, signDigest } from '../../main/postchain/signature.ts';
import { encodeTransaction, nop, transactionRid } from '../../main/postchain/transaction.ts';
import { fromHex } from '../../shared/bytes.ts';
import { APPROVAL_DELAY_MS } from '../../shared/contract/signing.ts';
import { hang } from '../support/bad-nodes.ts';
import { chainOf, faucet, testSandbox } from '../support/sandbox.ts';
import { startWallet } from '../support/wallet.ts';
import { report, timed } from './figures.ts';

const PAYMENTS = 20;
const POLL_MS = 100;
/** From a post to its block. Each pair of samples has another, so that neither side's polls are in step with it. */
const blockTime = (turn) => 500 + (600 * turn) / PAYMENTS;
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

test.for([
  ['four nodes', null],
  ['one node of four hanging', 0],
])('approval to proven confirmation, %s', async ([name, hanging]) => {
  const sandbox = await testSandbox({ nodes: 4 });
  const chainRid = chainOf(sandbox).rid;
  const clock = { now: Date.now, sleep: (time, signal) => sleep(time, undefined, { signal }), skip() {} };
  const wallet = await startWallet({ clock });
  await wallet.create();
  const id = await wallet.call('networks.addDirectory', { name: 'Four', nodes: sandbox.urls.join() });
  await wallet.call('catalogue.add', { id, chainRid });
  async function shown(request) {
    const { digest } = await wallet.call('approvals.show', request);
    await sleep(APPROVAL_DELAY_MS + 50);
    return { ...request, digest };
  }
  async function approve(approval) {
    const { txRid } = await wallet.call('approvals.approve', approval);
    const progress = async () => (await wallet.call('activity.receipt', { txRid })).progress;
    await expect.poll(progress, { interval: 5 }).toMatchObject({ state: 'confirmed', proven: true });
  }
  for (const key of [await wallet.newKey(), await wallet.newKey()]) {
    const { requestId } = await wallet.call('registration.openWithKey', { chainRid, key });
    await approve(await shown({ requestId }));
  }
  await wallet.call('accounts.refresh');
  const [payer, payee] = await wallet.call('accounts.list');
  await faucet(sandbox, payer.id);
  await wallet.call('accounts.refresh');
  const from = { chainRid, accountId: payer.id };
  const [{ asset }] = (await wallet.account(from)).balances;

  const held = sandbox.holdBlocks(1);
  let wait = 0;
  async function posted(reply) {
    await reply;
    setTimeout(held.step, wait);
    return reply;
  }
  wallet.intercept = (url, init, pass) => {
    if (hanging !== null && url.startsWith(`${sandbox.urls[hanging]}/`)) return hang(init);
    return init.body && url.includes('/tx/') ? posted(pass()) : pass();
  };

  // It posts bytes that are signed already, to a node that is known to answer, and believes it.
  async function postAndPoll({ bytes, txRid }) {
    const url = `${sandbox.urls[1]}/tx/${chainRid}`;
    await posted(
      fetch(url, { method: 'POST', body: bytes, headers: { 'content-type': 'application/octet-stream' } }),
    );
    do await sleep(POLL_MS);
    while ((await (await fetch(`${url}/${txRid}/status`)).json()).status !== 'confirmed');
  }

  const [ours, theirs] = [[], []];
  for (let turn = 0; turn < PAYMENTS; turn++) {
    wait = blockTime(turn);
    const payment = { from, to: payee.id, assetId: asset.id, amount: BigInt(turn + 1) };
    const { requestId } = await wallet.call('payments.draft', payment);
    const approval = await shown({ requestId });
    ours.push(await timed(() => approve(approval)));
    await sleep(200);
    const body = {
      chainRid,
      operations: [{ name: 'ft4.admin.register_asset', args: [`Bare ${turn}`, 'B', 0, ''] }, nop()],
      signers: [publicKeyOf(fromHex(sandbox.adminPrivateKey))],
    };
    const txRid = transactionRid(body, 1);
    const bytes = encodeTransaction({
      ...body,
      signatures: [signDigest(fromHex(txRid), fromHex(sandbox.adminPrivateKey))],
    });
    theirs.push(await timed(() => postAndPoll({ bytes, txRid })));
  }
  report({
    name: `Approval to proven confirmation, ${name}`,
    unit: 'ms',
    ours: mean(ours),
    baseline: 'a bare post and poll',
    theirs: mean(theirs),
    aim: 'at most 1.25',
  });
});
