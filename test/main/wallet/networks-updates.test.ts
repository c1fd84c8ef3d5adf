import { expect, test } from 'vitest';
import { decodeHeader, encodeHeader } from '../../../main/postchain/block.ts';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { payment } from '../../support/bridge.ts';
import { payoutSteps } from '../../support/payouts.ts';
import { control, testSandbox } from '../../support/sandbox.ts';
import { practiceWallet, startWallet } from '../../support/wallet.ts';

/** Lets a test say what the chain's last header and its configuration hold. Without `configHash`, as on old nodes. */
function retold(wallet, told) {
  wallet.intercept = async (url, _, pass) => {
    const response = await pass();
    if (url.endsWith(`/blocks/${wallet.chainRid}?limit=1`)) {
      const [block] = await response.json();
      const extra = told.configHash ? { config_hash: fromHex(told.configHash) } : {};
      const header = toHex(encodeHeader({ ...decodeHeader(fromHex(block.header)), extra }));
      return Response.json([{ ...block, header, height: block.height - (told.blocksBehind ?? 0) }]);
    }
    if (!url.endsWith(`/config/${wallet.chainRid}`)) return response;
    const configuration = { ...decodeGtv(await response.bytes()), ...told.configuration };
    return new Response(encodeGtv(configuration), {
      headers: { 'content-type': 'application/octet-stream' },
    });
  };
}

/** A practice wallet that has taken in what is told, with no notice left of that. */
async function walletThatIsTold(told) {
  const wallet = await practiceWallet();
  retold(wallet, told);
  await wallet.draft(1n);
  await wallet.call('networks.dismissNotices', { chainRid: wallet.chainRid });
  wallet.requests.length = 0;
  return Object.assign(wallet, {
    downloads: () => wallet.requests.filter(({ url }) => url.endsWith(`/config/${wallet.chainRid}`)).length,
    notices: () => wallet.call('networks.notices'),
    newBlock: () => wallet.call('accounts.faucet', { account: wallet.from }),
  });
}

test("a header's config_hash tells of an update with the next block, and only then is the configuration read", async () => {
  const told = { configHash: '01' };
  const wallet = await walletThatIsTold(told);
  await wallet.confirm(await wallet.draft(1n));
  wallet.clock.skip(60_000);
  await wallet.newBlock();
  expect([wallet.downloads(), await wallet.notices()]).toEqual([0, []]);

  Object.assign(told, { configHash: '02', configuration: { gtx: { modules: [] } } });
  await wallet.newBlock();
  await wallet.restart();
  expect(await wallet.notices()).toMatchObject([
    { kind: 'updated', chain: { name: 'Practice' }, details: ['Transactions no longer get a deadline.'] },
  ]);
  expect(wallet.downloads()).toBe(1);

  await wallet.call('networks.dismissNotices', { chainRid: wallet.chainRid });
  expect(await wallet.notices()).toEqual([]);
});

test('a payout is not drafted anew for a chain that has lost its deadlines while the review was open', async () => {
  const told = { configHash: '01' };
  const wallet = await walletThatIsTold(told);
  const { load, draft } = payoutSteps(wallet, wallet.from, wallet.asset.id);
  const request = await draft(await load(`${wallet.shop},1`));
  Object.assign(told, { configHash: '02', configuration: { gtx: { modules: [] } } });
  await expect(wallet.approve(request)).rejects.toThrow(/can have no deadline/);
});

test('a node that is behind does not undo an update', async () => {
  const told = { configHash: '01' };
  const wallet = await walletThatIsTold(told);
  told.configHash = '02';
  await wallet.draft(1n);
  Object.assign(told, { configHash: '01', blocksBehind: 1 });
  await wallet.draft(1n);
  expect(wallet.downloads()).toBe(1);
});

test('without a config_hash, the configuration is read once a minute however the chain moves, and before signing', async () => {
  const told = {};
  const wallet = await walletThatIsTold(told);
  told.configuration = { note: 'second' };
  await wallet.newBlock();
  await wallet.call('accounts.refresh');
  expect([wallet.downloads(), await wallet.notices()]).toEqual([0, []]);

  wallet.clock.skip(60_000);
  await expect.poll(wallet.notices).toMatchObject([{ kind: 'updated', details: [] }]);

  const request = await wallet.draft(1n);
  told.configuration = { note: 'third' };
  await expect(wallet.approve(request)).rejects.toMatchObject({ name: 'ReviewAgainError' });
});

test('a draft that waited through an update is made and reviewed again, and only the new one can be approved', async () => {
  const told = { configHash: '01' };
  const wallet = await walletThatIsTold(told);
  const request = await wallet.draft(5_000_000n);
  const { digest } = await wallet.call('approvals.show', request);
  Object.assign(told, { configHash: '02', configuration: { gtx: { modules: [] } } });
  await expect(wallet.approve(request)).rejects.toThrow(/was updated/);
  await expect(wallet.call('approvals.approve', { ...request, digest })).rejects.toThrow(/other bytes/);

  const review = await wallet.reviewOf(request);
  expect([review.deadline, review.warnings[0].code]).toEqual([null, 'chain-updated']);
  await wallet.confirm(request);
  await expect.poll(() => wallet.holdings(wallet.from)).toEqual([995_000_000n]);
});

test('a request from a file still says so when an update has it reviewed again', async () => {
  const told = { configHash: '01' };
  const wallet = await walletThatIsTold(told);
  const file = { format: 'latchkey-request', version: 1, transaction: await payment(wallet, 1n) };
  const { id } = await wallet.call('proposals.open', {
    source: { text: JSON.stringify(file) },
    offline: false,
  });
  const request = await wallet.call('proposals.sign', { id });
  told.configHash = '02';
  await expect(wallet.approve(request)).rejects.toThrow(/was updated/);
  expect((await wallet.reviewOf(request)).warnings.map(({ code }) => code)).toContain('from-file');
});

test("a reset leaves the sandbox's past in its archive, and needs no notice", async () => {
  const wallet = await practiceWallet();
  const { chainRid } = wallet;
  const hasArchive = async () => (await wallet.call('networks.list'))[0].chains[0].hasArchive;
  await wallet.confirm(await wallet.draft(5_000_000n));
  await expect
    .poll(() => wallet.movements(wallet.from))
    .toMatchObject([{ balance: 995_000_000n }, { balance: 1_000_000_000n }]);
  expect([await hasArchive(), await wallet.call('networks.archive', { chainRid })]).toEqual([false, []]);

  await wallet.call('networks.resetSandbox');
  expect([await hasArchive(), await wallet.call('networks.notices')]).toEqual([true, []]);
  expect(await wallet.call('networks.archive', { chainRid })).toMatchObject([
    { sentence: 'Send 5 PLAY to Practice shop', wasConfirmed: true },
    { sentence: expect.stringMatching(/^Received 1\s000 PLAY$/) },
    { sentence: expect.stringMatching(/account/) },
  ]);
});

test("a developer's chain that is wiped gets a notice", async () => {
  const [wallet, node] = [await startWallet(), await testSandbox()];
  await wallet.create();
  await wallet.call('networks.addChain', { url: node.url, chain: '1', name: 'Mine' });
  await control(node, 'reset');
  await expect.poll(() => wallet.call('networks.notices')).toMatchObject([{ kind: 'wiped' }]);
});
