import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { temporaryFolder } from './wallet.ts';

export const ALL_TIME = { from: null, until: null };

/** Makes a call that saves a file, and gives its answer with the file's text and, for CSV, its rows. */
export async function saved(wallet, name, input) {
  wallet.picked = join(temporaryFolder(), 'saved');
  const answer = await wallet.call(name, input);
  const text = readFileSync(wallet.picked, 'utf8');
  const rows = input.format === 'json' ? JSON.parse(text).entries : parse(text, { columns: true, bom: true });
  return { ...answer, text, rows };
}

/** A file with this content, as the user picks it. */
export async function sheetFile(wallet, content, name = 'sheet.csv') {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, content);
  return { file: await wallet.pick(path, 'sheet') };
}
