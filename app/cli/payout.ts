import { basename } from 'node:path';
import { readInputFile } from './input-file.ts';
import { list, text } from './options.ts';
import { asUsageError, UsageError } from './usage.ts';
import {
  checkNoMore,
  EXIT_HELP,
  readLine,
  SIGNING_HELP,
  SIGNING_OPTIONS,
  signingOf,
  WALLET_HELP,
} from './wallet/line.ts';
import { runInWallet } from './wallet/run.ts';
import { printingVerdict } from './wallet/verdict.ts';

export const help = `Usage: latchkey payout FILE [--asset ASSET] [--answer TEXT…] [OPTIONS]

Pays each row of a CSV or .xlsx sheet, read as the window reads it. Run again with the same file,
it goes on where it stopped and pays no row twice, with or without --id.

Options:
  --asset ASSET        For rows that name none, by symbol or id
  --decimal-mark MARK  A point or a comma, where the amounts do not show which
  --answer TEXT        Answers a question about the sheet. The question lists its answers
${SIGNING_HELP}
${WALLET_HELP}

${EXIT_HELP}`;

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = await readLine(args, {
    ...SIGNING_OPTIONS,
    asset: text,
    'decimal-mark': text,
    answer: list,
  });
  const [file, ...extra] = positionals;
  const { id, asset, 'decimal-mark': decimalMark, answer: answers = [] } = values;
  if (!file) throw new UsageError('Give the sheet to pay.');
  checkNoMore(extra);
  if (decimalMark !== undefined && decimalMark !== '.' && decimalMark !== ',')
    throw new UsageError('--decimal-mark takes . or ,');
  const signing = { ...signingOf(values), id: id?.trim() };
  const { MAX_SHEET_BYTES } = await import('../../shared/contract/sheets.ts');
  const sheet = Buffer.from(await readInputFile(file, MAX_SHEET_BYTES).catch(asUsageError)).toString(
    'base64',
  );
  await runInWallet(
    { name: 'payout', ...signing, fileName: basename(file), sheet, asset, decimalMark, answers },
    values,
    printingVerdict(values),
  );
}
