import { parseArgs } from 'node:util';
import { decodeGtv } from '../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../main/postchain/gtv/encode.ts';
import type { Gtv } from '../../main/postchain/gtv/value.ts';
import { formatLiteral } from '../../main/postchain/literal/format.ts';
import { parseLiteral } from '../../main/postchain/literal/parse.ts';
import { merkleHash } from '../../main/postchain/merkle.ts';
import { fromTypedHex, toHex } from '../../shared/bytes.ts';
import { plainValue } from './gtv-json.ts';
import { lineBatches, textOf } from './lines.ts';
import { flag, shieldNegatives, text } from './options.ts';
import { jsonText, print, printError } from './output.ts';
import { UsageError } from './usage.ts';

export const help = `Usage: latchkey gtv encode [VALUE]
       latchkey gtv decode [HEX]
       latchkey gtv hash --merkle 1|2 [VALUE]

  encode  Prints a value's canonical encoding, in hex
  decode  Prints the value that the hex encodes
  hash    Prints a value's Merkle hash, in the version that its chain uses

  --json  Print each result as one line of JSON: bytes as hex, and big integers as text

With no VALUE or HEX, reads one a line from standard input and prints one result a line.
Blank lines are skipped, and the first bad line ends the run.

Values are Rell literals: null, true, 12, 12L, "text", x"0A", [1, 2], ["key": 1], [:]

Example:
  latchkey gtv encode '["name": "Alice", "balance": 12L]'`;

type Convert = (input: string) => string;

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args: shieldNegatives(args),
    options: { merkle: text, json: flag },
    allowPositionals: true,
  });
  const [action, input, ...extra] = positionals;
  const convert = converter(action, values.merkle, values.json);
  if (extra.length > 0) throw new UsageError('Give one value, in quotes if it holds spaces.');
  await (input === undefined || input === '-' ? convertLines(convert) : print(`${convert(input.trim())}\n`));
}

function converter(action: string | undefined, merkle: string | undefined, json = false): Convert {
  const hex = (bytes: Uint8Array) => (json ? jsonText(toHex(bytes)) : toHex(bytes));
  const shown = (value: Gtv) => (json ? jsonText(plainValue(value)) : formatLiteral(value));
  if (action === 'hash') {
    const version = merkle === '1' ? 1 : merkle === '2' ? 2 : undefined;
    if (!version)
      throw new UsageError('Give the hash version that the chain uses: --merkle 1 or --merkle 2.');
    return (literal) => hex(merkleHash(parseLiteral(literal), version));
  }
  if (action !== 'encode' && action !== 'decode')
    throw new UsageError('Say what to do: encode, decode or hash.');
  if (merkle !== undefined) throw new UsageError('Only "gtv hash" takes --merkle.');
  return action === 'encode'
    ? (literal) => hex(encodeGtv(parseLiteral(literal)))
    : (typed) => shown(decodeGtv(fromTypedHex(typed)));
}

/** Stops at a bad line, because results after a gap would no longer line up with their inputs. */
async function convertLines(convert: Convert): Promise<void> {
  let number = 0;
  for await (const lines of lineBatches(process.stdin)) {
    let results = '';
    try {
      for (const line of lines) {
        number++;
        const input = textOf(line);
        if (input.trim()) results += `${convert(input)}\n`;
      }
    } catch (error) {
      process.exitCode = 1;
      await print(results);
      return printError(error, `line ${number}: `);
    }
    await print(results);
  }
}
