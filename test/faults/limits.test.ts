import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/wallet.ts';
import { rounds } from './form.ts';

const HEAP_MIB = rounds(64, 512);

const REFUSALS = {
  'GTV nested 300 deep': 'nested more than 256 levels',
  'a literal nested a million deep': 'nested more than 256 levels',
  'a reply without end': 'ReplyTooLargeError after 33 MiB',
  'a bridge request without end': 'HTTP 413',
  'a request to the sandbox without end': 'HTTP 413',
  'a request to a built-in relay without end': 'HTTP 413',
  'an ABCI frame that announces 256 MiB': 'dropped',
  'an ABCI length without end': 'dropped',
  'a picked file of 64 GiB': 'is over 16 MiB',
  'a backup of 64 GiB': 'is over 256 MiB',
  'a template of 64 GiB': 'at most 16 MiB',
  'a transaction file without end': 'is over 16 MiB',
  'a request file of 28,000 signers': 'at most 200 signers',
  'a transaction file of 28,000 signers': 'at most 200 signers',
  'a receipt of 28,000 signers': 'transaction.signers must have at most 200 items',
  'a key file over 16 MiB': 'is over 16 MiB',
  'a receipt over 16 MiB': 'is over 16 MiB',
  'a relay set over 16 MiB': 'is over 16 MiB',
  'a batch over 700 KiB': 'not in the form that relays take',
  'an address book that unpacks to 8 GiB': 'not a Latchkey address book',
  'a sheet of millions of rows': 'over 50,000 rows',
  'a sheet of millions of blank rows': 'over 100,000 blank rows',
  'a sheet of millions of columns': 'over 1,000 columns',
  'a JSON reply of too many values': 'more than 300,000 values',
  'a JSON reply of a million wrong items': 'item 1 must be a set of named fields',
  'a JSON reply of a million numbers that are no bytes': 'MalformedReplyError',
  'a transaction of millions of wrong operations':
    'not a transaction: part 1 of part 2 of item 1 must be a list',
  'an operation with millions of wrong signers': '0 signers',
  'a request file of millions of wrong operations': 'transaction.operations.0 must be',
  'a receipt of millions of wrong signers': 'The receipt is damaged',
  'a relay set of millions of wrong relays': 'The relay set is damaged',
};

test('input past each limit is refused by name, on a small heap and without being read to its end', async () => {
  const cases = join(import.meta.dirname, 'limits', 'cases.ts');
  const args = [`--max-old-space-size=${HEAP_MIB}`, cases, temporaryFolder()];
  const { stdout } = await promisify(execFile)(process.execPath, args, { timeout: 170_000 });
  const expected = Object.entries(REFUSALS).map(([name, words]) => [name, expect.stringContaining(words)]);
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual(expected);
});
