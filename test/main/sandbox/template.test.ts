import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { configurationFingerprint } from '../../../main/postchain/fingerprint.ts';
import { proveTransaction } from '../../../main/postchain/index.ts';
import { readTemplate } from '../../../main/sandbox/template/template.ts';
import { clientOf, testSandbox } from '../../support/sandbox.ts';
import { app, config, template } from '../../support/template.ts';
import { temporaryFolder } from '../../support/wallet.ts';

const FIRST = config(0, app('v0_0_1'));
const SECOND = config(20, app('v0_0_2'));
const named = (name) => `<arg key="my_blockchain_name"><string>${name}</string></arg>`;

/** A folder with a template, and a sandbox that is started on it again and again. */
function project() {
  const folder = temporaryFolder();
  const write = (name, content) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  let running = null;
  async function start(content) {
    await running?.close();
    running = await testSandbox({
      chains: readTemplate(write('config.xml', content)),
      dataDir: join(folder, 'data'),
    });
    const client = clientOf(running, 0);
    const version = () => client.query('get_version').catch((error) => error.name);
    return { ...running, client, version };
  }
  return { write, start };
}

test("another entry module takes over at its height, with its arguments, under the chain's RID and with its state", async () => {
  const renamed = app('v0_0_2', `<args module="v0_0_2.lib.ft3.core">${named('Fish &amp; &#67;hips')}</args>`);
  const { client, version, buildBlocks } = await project().start(template([config(20, renamed), FIRST]));
  const state = async () => [
    await version(),
    (await client.query('ft3.get_blockchain_info')).name,
    (await client.query('ft3.get_all_assets')).length,
  ];
  buildBlocks(0, 17);
  const before = await configurationFingerprint(client);
  expect([before.height, before.source, await state()]).toEqual([
    18,
    'header',
    ['QueryNotFoundError', 'Shop', 1],
  ]);

  buildBlocks(0);
  expect([(await configurationFingerprint(client)).hash, await version()]).toEqual([before.hash, '0.0.2']);
  buildBlocks(0);
  expect((await configurationFingerprint(client)).hash).not.toBe(before.hash);
  expect(await state()).toEqual(['0.0.2', 'Fish & Chips', 1]);
  expect((await client.configuration({ height: 19 })).gtx.rell.modules).toEqual(['v0_0_1']);
});

test('a configuration that was saved from the node stands in for the first one', async () => {
  const { write, start } = project();
  const first = await start(
    template([config(0, app('v0_0_1', `<args module="lib.ft3.core">${named(' a ')}</args>`))]),
  );
  write('0.0.1.xml', await (await fetch(`${first.url}/config/iid_0`)).text());
  const genesis = await first.client.blockAt(0);

  const second = await start(template([config(0, '<gtv src="0.0.1.xml"/>'), config(20, app(''))]));
  expect([await second.client.blockAt(0), await second.version()]).toEqual([genesis, 'QueryNotFoundError']);
  second.buildBlocks(0, 19);
  expect(await second.version()).toBe('0.0.2');
});

test('a height that has passed keeps its configuration, unless the chain is wiped', async () => {
  const { start } = project();
  const first = await start(template([FIRST, config(50, app('v0_0_2'))]));
  first.buildBlocks(0, 19);
  const genesis = await first.client.blockAt(0);
  await expect(start(template([FIRST, SECOND]))).rejects.toThrow(
    /up to height 20, so it cannot take a new configuration at height 20. Put the change at height 21/,
  );
  await expect(start(template([config(0, app('v0_0_2'))]))).rejects.toThrow(/new configuration at height 0/);

  const second = await start(template([FIRST, config(21, app('v0_0_2'))]));
  expect(await second.version()).toBe('0.0.2');
  second.buildBlocks(0);
  await expect(start(template([FIRST]))).rejects.toThrow(/still needs its configuration at height 21/);

  const wiped = await start(template([FIRST, SECOND], { wipe: true }));
  expect([wiped.client.chainRid, (await wiped.client.lastBlock()).height]).toEqual([
    first.client.chainRid,
    1,
  ]);
  expect((await wiped.client.blockAt(0)).rid).not.toBe(genesis.rid);
});

test('the hash version can change, and transactions from both sides of that are proved', async () => {
  const versionTwo = '<gtv path="features/merkle_hash_version"><int>2</int></gtv>';
  const { client } = await project().start(
    template([config(0, app('practice')), config(3, app('practice') + versionTwo)]),
  );
  const tick = () => client.signAndSend({ name: 'tick', args: [] }, []);
  const proofs = [await tick(), await tick()].map(({ rid }) => proveTransaction(client, rid));
  expect((await Promise.all(proofs)).map(({ hashVersion }) => hashVersion)).toEqual([1, 2]);
});

test('a wiped chain beside a directory is anchored anew', async () => {
  const [dataDir, file] = [
    temporaryFolder(),
    project().write('config.xml', template([FIRST], { iid: 5, wipe: true })),
  ];
  for (const _ of ['first run', 'second run']) {
    const sandbox = await testSandbox({ chains: readTemplate(file), dataDir });
    const [blockchain_rid, block_rid] = [sandbox.chains[0], await clientOf(sandbox, 5).blockAt(0)].map(
      ({ rid }) => rid,
    );
    expect(await clientOf(sandbox, 1000).query('is_block_anchored', { blockchain_rid, block_rid })).toBe(1);
    await sandbox.close();
  }
});

const withArgs = (args) => template([config(0, app('v0_0_1', `<args module="lib.ft3.core">${args}</args>`))]);

test.for([
  ['', /it is empty/],
  ['{"run": 1}', /not XML/],
  [template([FIRST]).replace('</chains>', ''), /not XML \(line \d/],
  ['<dict/>', /is not the <run>/],
  ['<run wipe-db="yes"/>', /wipe-db="true" or/],
  ['<run/>', /has no <chain>/],
  [template([SECOND]), /<chain "Shop"> needs a <config height="0">/],
  [template([FIRST, SECOND, SECOND]), /two configurations at height 20/],
  [template([config(-1, app('v0_0_1'))]), /whole number from 0 as its height/],
  [template([config(0, '')]), /needs an <app/],
  [template([config(0, '<ap module="v0_0_1"/>')]), /<config "0"><ap "v0_0_1"> does not belong there/],
  [template([config(0, app('mine'))]), /names the module "mine", but the sandbox has only "practice"/],
  [template([config(0, '<gtv src="lost.xml"/>')]), /lost\.xml: there is no such file/],
  [template([config(0, '<gtv><int>1</int></gtv>')]), /is no configuration/],
  [template([config(0, app('v0_0_1', '<args module="lib.ft4.core"/>'))]), /no such module that takes any/],
  [withArgs('<arg key="rate_limit_active"><int>1.5</int></arg>'), /<int> holds no whole number/],
  [withArgs('<arg key="rate_limit_active">1</arg>'), /must hold one value/],
  [
    withArgs('<arg key="rate_limit_active"><string>1</string></arg>'),
    /does not fit its module.*rate_limit_active/,
  ],
  [withArgs(named('a') + named('b')), /is there twice/],
])('a faulty template is refused with its cause: %#', ([content, cause]) => {
  const read = () => readTemplate(project().write('config.xml', content));
  expect(read).toThrow(
    expect.objectContaining({ name: 'InvalidTemplateError', message: expect.stringMatching(cause) }),
  );
});
