import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ChainClient } from '../../../main/postchain/client.ts';
import { checkReceiptFile, formatReceiptFile, proveTransaction } from '../../../main/postchain/index.ts';
import { readTemplate } from '../../../main/sandbox/template/template.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { error, inOrder, json, replaying, startNode } from '../../support/nodes.ts';
import { recordedKeys, recording } from '../../support/recordings.ts';
import { clientOf, recordedDapp, testSandbox } from '../../support/sandbox.ts';
import { app, config, template } from '../../support/template.ts';
import { temporaryFolder } from '../../support/wallet.ts';

const steps = recording('more/config-at-a-height');
const probe = recordedDapp('probe');
const ofProbe = steps.filter(({ path }) => path.startsWith(`/config/${probe.rid}`));
const clientOn = async (behave, chainRid = probe.rid) =>
  new ChainClient({ chainRid, ...inOrder([await startNode(behave)]) });

describe('the recorded stand-alone node', () => {
  test('shows its configuration at a height where none begins', async () => {
    const client = await clientOn(replaying(steps));
    expect((await client.configuration({ height: 5 })).signers).toEqual([fromHex(recordedKeys.node.pubKey)]);
  });

  test('proves a transaction', async () => {
    const [, , chainRid, rid] = steps[0].path.split('/');
    // Height 0 and the next height were recorded for the node's other chain, which has the same signer.
    const moved = ofProbe.map((step) => ({ ...step, path: step.path.replace(probe.rid, chainRid) }));
    const client = await clientOn(replaying([...steps, ...moved]), chainRid);
    expect(await proveTransaction(client, rid)).toMatchObject({ rid, block: { height: 34 } });
  });

  test('answers as a sandbox without a directory does', async () => {
    const { url } = await testSandbox({ chains: [probe] });
    const asked = steps.filter(({ path }) => path.startsWith('/config/'));
    expect(asked).toHaveLength(5);
    for (const { path, requestAccept: accept, status, responseBody, responseBodyHex } of asked) {
      const response = await fetch(url + path.replace(/\w{64}/, probe.rid), { headers: { accept } });
      const body = Buffer.from(await response.bytes()).toString(responseBodyHex ? 'hex' : 'utf8');
      expect([response.status, body], path).toEqual([status, responseBodyHex ?? responseBody ?? '']);
    }
  });
});

describe.each([
  ['a stand-alone node', 0, 400],
  ['a managed node', 5, 200],
])('on %s', (_, iid, statusBetweenUpdates) => {
  async function updatedChain() {
    const versionTwo = '<gtv path="features/merkle_hash_version"><int>2</int></gtv>';
    const file = join(temporaryFolder(), 'config.xml');
    const configs = [
      config(0, app('v0_0_1')),
      config(4, app('v0_0_2')),
      config(8, app('classic') + versionTwo),
    ];
    writeFileSync(file, template(configs, { iid }));
    const sandbox = await testSandbox({
      chains: readTemplate(file).map((chain) => ({ ...chain, hasBareHeaders: true })),
    });
    sandbox.buildBlocks(iid, 9);
    return { url: sandbox.url, client: clientOf(sandbox, iid) };
  }

  test('each height has the configuration and the hash version that began last before it', async () => {
    const { url, client } = await updatedChain();
    const at = async (height) =>
      `${(await client.configuration({ height })).gtx.rell.modules} ${await client.hashVersion({ height })}`;
    expect(await Promise.all([0, 3, 4, 7, 8, 9].map(at))).toEqual([
      'v0_0_1 1',
      'v0_0_1 1',
      'v0_0_2 1',
      'v0_0_2 1',
      'classic 2',
      'classic 2',
    ]);
    for (const route of ['', '/features']) {
      expect((await fetch(`${url}/config/iid_${iid}${route}?height=9`)).status).toBe(statusBetweenUpdates);
    }
  });

  test('a transaction between two updates gets a receipt', async () => {
    const { client } = await updatedChain();
    const { rid } = await client.signAndSend({ name: 'tick' }, []);
    const file = formatReceiptFile(await proveTransaction(client, rid));
    expect(checkReceiptFile(file).proven).toMatchObject({ rid, hashVersion: 2, block: { height: 11 } });
  });
});

test.each([
  ['go backwards', () => 0, 'must be a later height'],
  ['never end', (height) => height + 1, 'more than 2000 updates'],
])('updates that %s are not followed for ever', async (_, next, fault) => {
  const fetch = async (url) => {
    const { pathname, searchParams } = new URL(url);
    return pathname.endsWith('next_height')
      ? Response.json({ blockHeight: next(Number(searchParams.get('height'))) })
      : Response.json({ error: 'Failed to find configuration' }, { status: 400 });
  };
  const client = new ChainClient({
    chainRid: probe.rid,
    ...inOrder([await startNode(json(null))], { fetch }),
  });
  await expect(client.configuration({ height: 1e9 })).rejects.toThrow(fault);
});

test('another refusal starts no walk', async () => {
  const node = await startNode(error(400, 'Not for you'));
  const client = new ChainClient({ chainRid: probe.rid, ...inOrder([node]) });
  await expect(client.configuration({ height: 5 })).rejects.toMatchObject({ nodeWords: 'Not for you' });
  expect(node.requests).toHaveLength(1);
});
