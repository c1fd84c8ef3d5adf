import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { decodeGtv } from '../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../main/postchain/gtv/encode.ts';
import { sheetFile } from '../support/books.ts';
import { treasury } from '../support/payouts.ts';
import { readSheet, workbook } from '../support/sheets.ts';
import { report, timed } from './figures.ts';

const SIZES = [5000, 50_000];
const FORMATS = {
  CSV: (rows) => rows.map((row) => row.join(',')).join('\r\n'),
  '.xlsx': (rows) => workbook({ Payroll: rows }),
};
/** Every recipient has an account and wants no memo. Answered in place, so that no node's time is measured. */
const ANSWERS = { 'ft4.get_account_by_id': ({ id }) => ({ id }), does_account_require_memo: () => 0 };

function answerForRecipients(url, { body }, pass) {
  const [name, args] = url.includes('/query_gtv/') ? decodeGtv(body) : [];
  if (!ANSWERS[name]) return pass();
  return new Response(encodeGtv(ANSWERS[name](args)), {
    headers: { 'content-type': 'application/octet-stream' },
  });
}

const rowsOf = (size) => [
  ['name', 'recipient', 'amount', 'note'],
  ...Array.from({ length: size }, (_, i) => [`Payee ${i}`, hash('sha256', `${i}`), i + 0.25, `Invoice ${i}`]),
];

async function measure(work) {
  const before = process.cpuUsage();
  const time = await timed(work);
  const { user, system } = process.cpuUsage(before);
  return { time, 'CPU time': (user + system) / 1000 };
}

/** `run` measures one size. Its first run would include the compiling of the code. */
async function compare(name, run) {
  await run(1000);
  const [small, large] = [await run(SIZES[0]), await run(SIZES[1])];
  for (const what of Object.keys(small)) {
    report({
      name: `${name}: ${what}`,
      unit: 'ms',
      ours: large[what],
      baseline: '5,000 rows',
      theirs: small[what],
      aim: 'about 10',
    });
  }
}

test.for(Object.keys(FORMATS))('reading the cells of %s', { timeout: 1_800_000 }, (format) =>
  compare(`Read 50,000 rows of ${format}`, (size) => {
    const file = FORMATS[format](rowsOf(size));
    return measure(async () => {
      const { rows } = await readSheet(file, { lookUp: (id) => id });
      expect([rows.length, rows.at(-1).payment.amount]).toEqual([size, BigInt(size) * 1_000_000n - 750_000n]);
    });
  }),
);

test.for(Object.keys(FORMATS))('loading a payout from %s', { timeout: 1_800_000 }, async (format) => {
  const { wallet, load, view } = await treasury({ payees: 0 });
  wallet.intercept = answerForRecipients;
  await compare(`Load 50,000 rows of ${format}`, async (size) => {
    const file = await sheetFile(wallet, FORMATS[format](rowsOf(size)));
    let id = '';
    const figures = await measure(async () => (id = await load(file)));
    const amount = BigInt((size * (size - 1)) / 2 + size / 4) * 1_000_000n;
    expect(await view(id)).toMatchObject({
      payable: { rows: size, totals: [{ amount }] },
      reading: { questions: [] },
    });
    return figures;
  });
});
