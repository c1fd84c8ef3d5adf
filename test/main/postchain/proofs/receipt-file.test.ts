import { expect, test } from 'vitest';
import { openDirectory } from '../../../../main/postchain/directory.ts';
import { proveAnchoring } from '../../../../main/postchain/proofs/anchoring.ts';
import { proveTransaction } from '../../../../main/postchain/proofs/prove.ts';
import { checkReceiptFile, formatReceiptFile } from '../../../../main/postchain/proofs/receipt-file.ts';
import { verifyProof } from '../../../../main/postchain/proofs/verify.ts';
import { SIGNERS, scriptedBlock, startNetwork } from '../../../support/network.ts';
import { recordedKeys, recording } from '../../../support/recordings.ts';

const reply = (name) =>
  JSON.parse(recording('rest/2-transactions').find(({ step }) => step === name).responseBody);
const { txRID, txData, blockRID } = reply('transaction info');

/** Version 1 of the format, written out: files like this one must open for ever. */
const saved = {
  format: 'latchkey-receipt',
  version: 1,
  transaction: {
    chainRid: 'D2CBB93AD0CACD00FCEEC6DE1A211B19D6BF474B1113C0EF26042EEC583FB9AF',
    rid: txRID,
    hashVersion: 1,
    signers: [recordedKeys.node.pubKey.toUpperCase()],
    data: txData,
    proof: reply('confirmation proof').proof,
  },
  anchors: [],
};
const text = `${JSON.stringify(saved, null, 2)}\n`;
const changed = (change) => JSON.stringify({ ...saved, transaction: { ...saved.transaction, ...change } });

test("a real transaction's receipt is checked offline, and written again the same", () => {
  const { proven, anchoring } = checkReceiptFile(text);
  expect(proven).toMatchObject({ rid: txRID, block: { rid: blockRID, height: 1 } });
  expect(proven.transaction.operations[0]).toEqual({ name: 'set_note', args: ['a', 'one'] });
  expect(formatReceiptFile(proven, anchoring)).toBe(text);
});

test.each([
  ['CRLF and a byte order mark', `\uFEFF${text.replaceAll('\n', '\r\n')}`],
  ['UTF-8 bytes', Buffer.from(`\uFEFF${text}`)],
  ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ['lower-case hex', changed({ data: txData.toLowerCase(), rid: txRID.toLowerCase() })],
])('it is read with %s', (_, file) => {
  expect(checkReceiptFile(file).proven.rid).toBe(txRID);
});

test.each([
  ['an empty file', '', 'not valid JSON'],
  ['half a file', text.slice(0, 500), 'cut off or edited'],
  ['other JSON', '{"version": 1}', 'not a Latchkey receipt'],
  ['a huge file', new Uint8Array(16 * 2 ** 20 + 1), 'over 16 MiB'],
  ['a newer version', '{"format": "latchkey-receipt", "version": 2}', 'A newer Latchkey wrote'],
  ['broken hex', changed({ proof: 'A4G' }), 'transaction.proof must be hex'],
  ['a changed argument', changed({ data: txData.replace('6F6E65', '74776F') }), 'of another transaction'],
  ['a changed RID', changed({ rid: blockRID }), 'another transaction than the receipt names'],
])('%s is refused', (_, file, cause) => {
  expect(() => checkReceiptFile(file)).toThrow(cause);
});

test("a receipt that is signed by its maker's own keys fails against the chain's", () => {
  const { entries } = scriptedBlock({ rid: saved.transaction.chainRid, hashVersion: 1 }, [
    [{ name: 'pay', args: [] }],
  ]);
  const forged = formatReceiptFile(verifyProof(entries[0]));
  const { signers } = checkReceiptFile(text).proven;
  expect(checkReceiptFile(forged).proven.signers).toEqual(SIGNERS);
  expect(() => checkReceiptFile(forged, { signers })).toThrow("a key that is not the chain's");
  expect(checkReceiptFile(text, { signers }).proven.rid).toBe(txRID);
});

test('anchors are kept, and each must record the block before it', async () => {
  const { node, source } = await startNetwork();
  const directory = await openDirectory({ nodeUrls: node.url });
  const proven = await proveTransaction(directory.client(source.rid), source.entry.rid, { directory });
  const anchoring = await proveAnchoring(directory, proven);
  const { cluster, system } = anchoring;
  for (const level of [anchoring, { level: 'cluster', cluster }]) {
    expect(checkReceiptFile(formatReceiptFile(proven, level))).toEqual({ proven, anchoring: level });
  }
  for (const wrong of [
    { level: 'cluster', cluster: system },
    { level: 'system', cluster, system: cluster },
  ]) {
    expect(() => checkReceiptFile(formatReceiptFile(proven, wrong))).toThrow('does not record its block');
  }
});
