import { execFile } from 'node:child_process';
import { hash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { test } from 'vitest';
import { merkleHash } from '../../main/postchain/merkle.ts';
import { publicKeyOf } from '../../main/postchain/signature.ts';
import { root } from '../../scripts/setup/run.js';
import { fromHex, toHex } from '../../shared/bytes.ts';
import { adminOf } from '../support/admin.ts';
import { clientOf, recordedDapp, testSandbox } from '../support/sandbox.ts';
import { workbook } from '../support/sheets.ts';
import { temporaryFolder } from '../support/wallet.ts';
import { report } from './figures.ts';
import { firstRelease } from './payout/first-release.ts';

const SIZE = Number(process.env.PAYOUT_ROWS ?? 50_000);
/** The first rows, whose accounts are real. The run ends once half of them are paid. */
const PAYEES = 400;
const STEPS = { load: 'loading', review: 'reviewing', sign: 'signing', pay: 'paying' };

const secretOf = (i) => hash('sha256', `key ${i}`);
const keys = Array.from({ length: PAYEES + 1 }, (_, i) => publicKeyOf(fromHex(secretOf(i))));
const [payer, ...payees] = keys.map((key) => toHex(merkleHash(key, 1)));
const ROWS = [
  ['name', 'recipient', 'amount', 'note'],
  ...Array.from({ length: SIZE }, (_, i) => [
    `Payee ${i}`,
    payees[i] ?? hash('sha256', `${i}`),
    i + 0.25,
    `Invoice ${i}`,
  ]),
];
const TOTAL = BigInt((SIZE * (SIZE - 1)) / 2 + SIZE / 4) * 1_000_000n;
const CSV = ROWS.map((row) => row.join(',')).join('\r\n');

/** Each run has a new chain, on which nothing was paid before. */
async function payOut(tree, sheet) {
  const dapp = recordedDapp('ft4');
  const sandbox = await testSandbox({ chains: [dapp] });
  const admin = adminOf(clientOf(sandbox, dapp.iid));
  await admin.send(
    ...keys.map((key) => ({ name: 'ft4.admin.register_account', args: [[0, [['A', 'T'], key], null]] })),
  );
  const assetId = await admin.asset('Test Token');
  await admin.mint({ accountId: payer }, assetId, TOTAL);
  const dataFolder = temporaryFolder();
  const file = join(dataFolder, 'sheet');
  writeFileSync(file, sheet);

  const chain = { url: sandbox.url, chain: dapp.rid, key: secretOf(0), assetId };
  const payout = { file, size: SIZE, total: String(TOTAL), toPay: PAYEES / 2 };
  const { stdout } = await promisify(execFile)(process.execPath, [
    join(import.meta.dirname, 'payout/treasurer.js'),
    JSON.stringify({ tree, dataFolder, ...chain, ...payout }),
  ]);
  const figures = JSON.parse(stdout);
  return { ...figures, cpu: figures.load.cpu + figures.review.cpu + figures.sign.cpu };
}

const note = (name, figure) => report({ name: `Payout of ${SIZE.toLocaleString('en')}: ${name}`, ...figure });
const longestStall = (run) => Math.max(...Object.keys(STEPS).map((step) => run[step].stall));

test('a payout from its file to its first blocks, beside release 0.1.0', async () => {
  const ours = await payOut(root, CSV);
  const tree = firstRelease();
  const theirs = tree && (await payOut(tree, CSV));
  const beside = (name, unit, figureOf, aim = undefined) =>
    note(name, {
      unit,
      ours: figureOf(ours),
      theirs: theirs && figureOf(theirs),
      baseline: theirs ? 'release 0.1.0' : 'none: this clone lacks the history of release 0.1.0',
      aim,
    });
  beside('file to signed, CPU time', 'ms', ({ cpu }) => cpu, 'at most 0.333');
  for (const step of ['load', 'review', 'sign'])
    beside(`of that, ${STEPS[step]}`, 'ms', (run) => run[step].cpu);
  beside('queries about recipients', '', ({ recipientQueries }) => recipientQueries);
  for (const [step, doing] of Object.entries(STEPS))
    beside(`main's longest stall, ${doing}`, 'ms', (run) => run[step].stall, 'under 100 ms');

  const excel = await payOut(root, workbook({ Payroll: ROWS }));
  const csv = { unit: 'ms', baseline: 'from CSV' };
  note('from .xlsx, CPU time', { ...csv, ours: excel.cpu, theirs: ours.cpu });
  note("from .xlsx, main's longest stall", {
    ...csv,
    ours: longestStall(excel),
    theirs: longestStall(ours),
    aim: 'under 100 ms',
  });
});
