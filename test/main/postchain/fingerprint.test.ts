import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { decodeHeader, encodeHeader } from '../../../main/postchain/block.ts';
import { ChainClient } from '../../../main/postchain/client.ts';
import { configurationFingerprint } from '../../../main/postchain/fingerprint.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { json, replaying, startNode } from '../../support/nodes.ts';
import { recordedChains, recording } from '../../support/recordings.ts';

const configuration = recording('rest/1-queries').find(({ step }) => step === 'config as GTV');
const newest = recording('rest/2-transactions').find(({ step }) => step === 'newest block');
const fingerprintOn = ({ url }) =>
  configurationFingerprint(new ChainClient({ chainRid: recordedChains[0].blockchainRid, nodeUrls: url }));

test("where a header has no config_hash, the fingerprint is a hash of the node's configuration", async () => {
  expect(await fingerprintOn(await startNode(replaying([configuration, newest])))).toEqual({
    hash: hash('sha256', fromHex(configuration.responseBodyHex)).toUpperCase(),
    source: 'configuration',
    height: 10,
  });
});

test('where it has one, that is the fingerprint, and the configuration is not fetched', async () => {
  const [block] = JSON.parse(newest.responseBody);
  const header = encodeHeader({
    ...decodeHeader(fromHex(block.header)),
    extra: { config_hash: fromHex('C0FFEE') },
  });
  const node = await startNode(json([{ ...block, header: toHex(header) }]));
  expect(await fingerprintOn(node)).toEqual({ hash: 'C0FFEE', source: 'header', height: 10 });
  expect(node.requests).toHaveLength(1);
});
