import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { decodeGtv } from '../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../main/postchain/gtv/encode.ts';
import { sheetFile } from '../support/books.ts';
import { treasury } from '../support/payouts.ts';
import { workbook } from '../support/sheets.ts';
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

test.for(Object.keys(FORMATS))('loading a payout from %s', { timeout: 1_800_000 }, async (format) => {
  const { wallet, load, view } = await treasury({ payees: 0 });
  wallet.intercept = answerForRecipients;

  async function measure(size) {
    const file = await sheetFile(wallet, FORMATS[format](rowsOf(size)));
    let id = '';
    const before = process.cpuUsage();
    const time = await timed(async () => (id = await load(file)));
    const { user, system } = process.cpuUsage(before);
    const sum = BigInt((size * (size - 1)) / 2 + size / 4) * 1_000_000n;
    expect(await view(id)).toMatchObject({
      payable: { rows: size, totals: [{ amount: sum }] },
      reading: { questions: [] },
    });
    return { time, 'CPU time': (user + system) / 1000 };
  }

  // The first load would include the compiling of the code.
  await measure(1000);
  const [small, large] = [await measure(SIZES[0]), await measure(SIZES[1])];
  for (const what of Object.keys(small)) {
    const name = `Load 50,000 rows of ${format}: ${what}`;
    report({
      name,
      unit: 'ms',
      ours: large[what],
      baseline: '5,000 rows',
      theirs: small[what],
      aim: 'about 10',
    });
  }
});
