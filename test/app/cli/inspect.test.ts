import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { encodeTransaction } from '../../../main/postchain/transaction.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { latchkey } from '../../support/command.ts';
import { recordedAnswers } from '../../support/recorded-answers.ts';
import { recording } from '../../support/recordings.ts';
import { practiceWallet, temporaryFolder } from '../../support/wallet.ts';

const steps = recording('ft4-1.1.0/03-transfers');
const posting = steps.findIndex(
  ({ step, method, path }) => step === 'transfer' && method === 'POST' && path.startsWith('/tx/'),
);
const HEX = steps[posting].requestBodyHex;
const RID = steps[posting + 1].path.split('/')[3].toUpperCase();

function saved(content) {
  const path = join(temporaryFolder(), 'transaction');
  writeFileSync(path, content);
  return path;
}

test('a recorded transfer is told offline, under the id by which the node knew it', async () => {
  const { code, out } = await latchkey(['inspect', HEX]);
  expect(code).toBe(0);
  expect(out).toMatch(/^Send \d+ base units of asset \S+ to account \S+\n {2}From: \w{64}\n {2}To: \w{64}\n/);
  expect(out).toContain(`\nId: ${RID}\nDeadline: none\n`);
  expect(out).toMatch(/Signature of \w{66}: valid/);
});

test.for([
  ['binary', fromHex(HEX)],
  ['wrapped hex with a byte order mark and CRLF', `\uFEFF0x${HEX.replace(/.{60}/g, '$&\r\n')}\r\n`],
  ['UTF-16', Buffer.from(`\uFEFF${HEX}`, 'utf16le')],
  ["chr's file with a false RID", toHex(encodeGtv({ transaction: fromHex(HEX), txRid: new Uint8Array(32) }))],
])('a file in %s gives the same', async ([, content]) => {
  const { out } = await latchkey(['inspect', saved(content), '--json']);
  expect(JSON.parse(out)).toMatchObject({
    ids: [{ txRid: RID }, { txRid: RID }],
    signatures: [{ state: 'valid' }],
  });
});

test('an altered signature is invalid, and an empty slot is missing', async () => {
  const altered = `${HEX.slice(0, -2)}${HEX.endsWith('00') ? '01' : '00'}`;
  expect((await latchkey(['inspect', altered])).out).toMatch(/: invalid\n/);

  const signers = [fromHex('031B84C5567B126440995D3ED5AABA0565D71E1834604819FF9C17F5E9D5DD078F')];
  const operations = [{ name: 'foo', args: [1] }];
  const unsigned = encodeTransaction({
    chainRid: '11'.repeat(32),
    operations,
    signers,
    signatures: [new Uint8Array(64)],
  });
  const { out } = await latchkey(['inspect', toHex(unsigned)]);
  expect(out).toContain(
    'Id under hash version 1: 312672E2ACC3E14FA1AC5B5D4FAE2E874C2DC7A28F3B815726D074759081D675',
  );
  expect(out).toContain(
    'Id under hash version 2: 0E083EAF085027C925C2CDB1C379658CD51932D809C25965F37258195E67B067',
  );
  expect(out).toMatch(/: missing\n/);
});

test("with a node, amounts have their asset's decimals and arguments their names", async () => {
  const wallet = await practiceWallet();
  const [{ nodeUrls }] = await wallet.call('networks.list');
  const operations = [
    { name: 'ft4.transfer', args: [fromHex(wallet.shop), fromHex(wallet.asset.id), 2_500_000n] },
    { name: 'ft4.admin.add_rate_limit_points', args: [fromHex('AB'), 3] },
  ];
  const hex = toHex(
    encodeTransaction({ chainRid: wallet.chainRid, operations, signers: [], signatures: [] }),
  );
  const { out } = await latchkey(['inspect', hex, '--node', nodeUrls[0]]);
  expect(out).toContain(`Send 2.5 ${wallet.asset.symbol} to account`);
  expect(out).toContain('Call ft4.admin.add_rate_limit_points\n  account_id: x"AB"\n  amount: 3\n');
});

test("with a node, the recorded swap comes with the chain's words, quoted below its arguments", async () => {
  const swap = recordedAnswers('dapp-swap');
  using node = await swap.serve();
  const { out } = await latchkey(['inspect', toHex(encodeTransaction(swap.posted[1])), '--node', node.url]);
  expect(out).toContain(
    "  deadline: 1900000000000\n  The chain's description, not checked:\n  > Please sign the message to swap <5.000000 CHR> for <CUSD>.\n  > ",
  );
});

test.for([
  [[HEX.slice(0, -20)], 1, /ends|short|truncat|past/i],
  [['A303020101'], 1, /GTV, but not a transaction/],
  [['no-such-file'], 1, /no-such-file is neither a file nor hex/],
  [['.'], 1, /cannot be read \(EISDIR\)/],
  [[], 2, /Give one transaction/],
])('bad input %# names its cause', async ([args, code, cause]) => {
  expect(await latchkey(['inspect', ...args])).toEqual({ code, out: '', err: expect.stringMatching(cause) });
});
