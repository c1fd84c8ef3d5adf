import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { decodeGtv } from '../../main/postchain/gtv/decode.ts';
import { gtv, json, raw, routes, startNode } from '../support/nodes.ts';
import { ft4 } from '../support/official-ft4.ts';
import { median, report, timed } from './figures.ts';
import { ACCOUNT, historyPage, PAGE_ROWS } from './history-page.ts';

const ENTRIES = 10_000;
const OUR_READINGS = 5;
const CHAIN_RID = 'AB'.repeat(32);

// Past vitest, whose modules reach every import through a getter.
const require = createRequire(import.meta.url);
const { ChainClient } = require('../../main/postchain/client.ts');
const { readHistory } = require('../../main/tokens/ft4/history.ts');
const { createClient } = require('postchain-client');

/** Its replies are encoded beforehand, so that its own time hides neither client's. */
function startPreparedNode() {
  const pages = new Map();
  for (let newest = ENTRIES; newest > 0; newest -= PAGE_ROWS) pages.set(newest, gtv(historyPage(newest)));
  const account = gtv({ id: Buffer.from(ACCOUNT, 'hex'), type: 'FT4_USER' });
  const answer = (response, { body }) => {
    const [name, { page_cursor }] = decodeGtv(body);
    (name === 'ft4.get_transfer_history' ? pages.get(Number(page_cursor ?? ENTRIES)) : account)(response);
  };
  return startNode(
    routes({
      '/query_gtv/': answer,
      '/brid/': raw(200, 'text/plain', CHAIN_RID),
      '/features': json({ merkle_hash_version: 1 }),
    }),
  );
}

test('reading 10,000 entries', async () => {
  const { url } = await startPreparedNode();
  const client = new ChainClient({ nodeUrls: [url], chainRid: CHAIN_RID });
  const official = await createClient({ nodeUrlPool: url, blockchainRid: CHAIN_RID });
  const account = await ft4.createConnection(official).getAccountById(Buffer.from(ACCOUNT, 'hex'));

  let ours = [];
  const ourTimes = [];
  for (let reading = 0; reading < OUR_READINGS; reading++) {
    ourTimes.push(await timed(async () => (ours = await Array.fromAsync(readHistory(client, ACCOUNT, 0)))));
  }
  const theirs = [];
  const theirTime = await timed(async () => {
    let cursor = null;
    do {
      const page = await account.getTransferHistory(PAGE_ROWS, {}, cursor);
      theirs.push(...page.data);
      cursor = page.nextCursor;
    } while (cursor);
  });

  const hex = (bytes) => bytes.toString('hex').toUpperCase();
  expect(theirs).toHaveLength(ENTRIES);
  expect(
    ours.flat().map((e) => [e.id, e.direction === 'out', e.amount, e.asset.id, e.txRid, e.timestamp]),
  ).toEqual(
    theirs.map((e) => [
      e.rowid,
      e.isInput,
      e.delta.value,
      hex(e.asset.id),
      hex(e.transactionId),
      e.timestamp.getTime(),
    ]),
  );
  report({
    name: 'Read 10,000 history entries',
    unit: 'ms',
    ours: median(ourTimes),
    baseline: `@chromia/ft4 ${require('../../node_modules/@chromia/ft4/package.json').version}`,
    theirs: theirTime,
    aim: 'at most 0.05',
  });
});
