import { expect, test } from 'vitest';
import { decodeGtv } from '../../../../main/postchain/gtv/decode.ts';
import { fromHex } from '../../../../shared/bytes.ts';
import { consoleOf } from '../../../support/console.ts';
import { clientOf, recordedDapp, testSandbox } from '../../../support/sandbox.ts';
import { gtvResponse, recordedAnswer } from '../../../support/structures.ts';
import { practiceWallet, startWallet } from '../../../support/wallet.ts';

const HOUR = 3_600_000;
const DAY = 24 * HOUR;

/** A wallet on the twin of the recorded probe, which has no token library. */
async function probeWallet() {
  const [wallet, sandbox] = await Promise.all([
    startWallet(),
    testSandbox({ chains: [recordedDapp('probe')] }),
  ]);
  await wallet.create();
  const chainRid = await wallet.call('networks.addChain', { url: sandbox.url, chain: '0', name: 'Probe' });
  const [{ id: key }] = (await wallet.call('keys.list')).keys;
  return Object.assign(wallet, { chainRid, key, node: clientOf(sandbox, 0) }, consoleOf(wallet, chainRid));
}

const isQuery = (name, url, body) => url.includes('/query_gtv/') && decodeGtv(body)[0] === name;
const namesIn = ({ operations }) => operations.map(({ name }) => name);

test('on a chain with no token library, several operations land in one transaction with the chosen signers', async () => {
  const wallet = await probeWallet();
  const second = await wallet.newKey();
  const lines = ['set_note greeting hello', `signed_by ${wallet.key}`, `signed_by ${second}`];
  const { txRid, review, progress } = await wallet.confirm(
    await wallet.draft(lines, { signers: [wallet.key, second] }),
  );
  expect(namesIn(review)).toEqual(['timeb', 'set_note', 'signed_by', 'signed_by', 'nop']);
  expect(review.effects[0].details.map(({ label }) => label)).toEqual(['name', 'value']);
  expect((await wallet.ask('get_note name=greeting')).root.preview).toBe('"hello"');

  const { chainRid } = wallet;
  const blocks = await wallet.call('console.blocks', { chainRid, below: null });
  expect(blocks[0]).toMatchObject({ height: progress.height, transactions: 1 });
  expect(await wallet.call('console.blocks', { chainRid, below: progress.height })).toEqual(blocks.slice(1));
  const [transaction] = await wallet.call('console.block', { chainRid, height: progress.height });
  expect(transaction).toMatchObject({ rid: txRid, signers: [wallet.key, second] });
  expect(transaction.operations[1]).toEqual({
    name: 'set_note',
    args: ['name = "greeting"', 'value = "hello"'],
  });
});

test('a draft that the chain would refuse is refused first, with its cause', async () => {
  const wallet = await probeWallet();
  const address = await wallet.newKey('evm');
  await expect(wallet.draft(['slow many'])).rejects.toThrow('slow, n: Enter a whole number.');
  await expect(wallet.draft(['slow 1', 'nop'])).rejects.toThrow('adds a nop itself');
  await expect(wallet.draft([])).rejects.toThrow('Add an operation first');
  await expect(wallet.draft(['slow 1'], { account: '0A' })).rejects.toThrow('no token library');
  for (const signer of [address, '02'.repeat(33)]) {
    await expect(wallet.draft(['slow 1'], { signers: [signer] })).rejects.toThrow('is not one');
  }
});

test.each([
  ['chromia', 'ft4.ft_auth'],
  ['evm', 'ft4.evm_auth'],
])('with a %s key, %s goes before just the operations that have a handler', async (kind, auth) => {
  const wallet = await practiceWallet({ kind });
  const { shop, asset, from } = wallet;
  const extra = await wallet.newKey();
  const lines = [`ft4.transfer ${shop} ${asset.id} 3000000`, 'tick', `ft4.burn ${asset.id} 1000000`];
  const request = await consoleOf(wallet).draft(lines, { account: from.accountId, signers: [extra] });
  const { review } = await wallet.confirm(request);

  expect(namesIn(review)).toEqual(['timeb', auth, 'ft4.transfer', 'tick', auth, 'ft4.burn', 'nop']);
  expect(review.signers.map(({ id }) => id).sort()).toEqual([wallet.key, extra].sort());
  await wallet.call('accounts.refresh');
  expect(await wallet.holdings(from)).toEqual([996_000_000n]);
});

test('a kept transaction outlasts a restart and the usual deadline, and is posted only when asked', async () => {
  const wallet = await probeWallet();
  const { chainRid, clock } = wallet;
  const request = await wallet.draft(['set_note kept yes'], { signers: [wallet.key], keepFor: DAY });
  const { deadline, warnings } = await wallet.reviewOf(request);
  expect(Math.round((deadline - clock.now()) / HOUR)).toBe(24);
  expect(warnings.map(({ code }) => code)).toContain('kept');
  const txRid = await wallet.approve(request);

  clock.skip(HOUR);
  await wallet.restart();
  const lookUps = () => wallet.requests.filter(({ url }) => url.endsWith(`${txRid}/status`)).length;
  const before = lookUps();
  await expect.poll(lookUps).toBeGreaterThan(before + 1);
  expect(wallet.requests.filter(({ url }) => url.endsWith(`/tx/${chainRid}`))).toEqual([]);
  expect(await wallet.call('console.kept', { chainRid })).toMatchObject([{ txRid, canRetry: true }]);

  await wallet.call('activity.retry', { txRid });
  await wallet.reaches(txRid, 'confirmed');
  expect(await wallet.call('console.kept', { chainRid })).toEqual([]);
  await expect(wallet.call('console.copyKept', { txRid })).rejects.toThrow('no longer waits');
});

test('the hex of a kept transaction can be posted by anyone, and the wallet sees it land', async () => {
  const wallet = await probeWallet();
  const request = await wallet.draft([`signed_by ${wallet.key}`], { signers: [wallet.key], keepFor: DAY });
  const txRid = await wallet.approve(request);
  await wallet.call('console.copyKept', { txRid });
  await wallet.node.post(fromHex(wallet.copied));
  await wallet.reaches(txRid, 'confirmed');
});

test('an answer is read as rows, a page at a time, and any part of it is copied whole', async () => {
  const wallet = await probeWallet();
  const shapes = await wallet.ask('shapes');
  const rows = await wallet.rows(shapes);
  expect(rows.slice(0, 3)).toEqual([
    { label: 'a_set', kind: 'array', preview: '[2, 1]', size: 2 },
    { label: 'big', kind: 'big_integer', preview: '123456789012345678901234567890L', size: 0 },
    { label: 'bytes', kind: 'byte_array', preview: 'x"00FF"', size: 0 },
  ]);
  expect(await wallet.rows(shapes, [4, 0])).toMatchObject([{ preview: '1' }, { preview: '"v"' }]);
  await expect(wallet.rows(shapes, [99])).rejects.toThrow('no such row');

  const numbers = `[${Array.from({ length: 120 }, (_, i) => i).join(', ')}]`;
  const long = await wallet.ask(`echo_gtv 'value=["all": ${numbers}]'`);
  expect(long.root.preview).toMatch(/^\["all": \[0, 1, .*…$/);
  expect(await wallet.rows(long, [0])).toHaveLength(50);
  expect(await wallet.rows(long, [0], 100)).toMatchObject({
    length: 20,
    0: { label: '100', preview: '100' },
  });
  await wallet.call('console.copy', { answerId: long.answerId, at: [0] });
  expect(wallet.copied).toBe(numbers);

  await expect(wallet.ask('failing')).rejects.toMatchObject({
    nodeWords: expect.stringContaining('always fails'),
  });
});

test("an FT4 page's cursor is followed to the last page", async () => {
  const wallet = await practiceWallet();
  const { ask } = consoleOf(wallet);
  const pages = [await ask('ft4.get_accounts_by_type type=FT4_USER page_size=1 page_cursor=null')];
  while (pages.at(-1).hasNextPage) {
    pages.push(await wallet.call('console.nextPage', { answerId: pages.at(-1).answerId }));
  }
  const ids = pages.flatMap(({ root }) => root.preview.match(/[0-9A-F]{64}/g) ?? []);
  expect(ids).toEqual([wallet.shop, wallet.from.accountId]);
});

test('the structure is read once, and again after an update of the chain or on request', async () => {
  const wallet = await probeWallet();
  const { chainRid } = wallet;
  const mounts = async () =>
    (await wallet.call('console.structure', { chainRid })).callables.map(({ mount }) => mount);
  const told = { dapp: 'probe', configuration: null };
  wallet.intercept = (url, { body }, pass) => {
    if (isQuery('rell.get_app_structure', url, body)) return gtvResponse(recordedAnswer(told.dapp));
    return told.configuration && url.endsWith(`/config/${chainRid}`)
      ? gtvResponse(told.configuration)
      : pass();
  };
  expect(await mounts()).toContain('typed');
  told.dapp = 'ft4-1.1.0';
  expect(await mounts()).toContain('typed');

  told.configuration = { ...(await wallet.node.configuration()), note: 'updated' };
  wallet.clock.skip(60_000);
  await expect.poll(mounts).toContain('app_action');

  told.dapp = 'probe';
  await wallet.call('console.reread', { chainRid });
  expect(await mounts()).toContain('typed');
});
