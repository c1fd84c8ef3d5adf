import { parseArgs } from 'node:util';
import { type ChainClient, createClient } from '../../main/postchain/client.ts';
import { type GtvDict, setEntry } from '../../main/postchain/gtv/value.ts';
import { formatLiteral } from '../../main/postchain/literal/format.ts';
import { InvalidLiteralError, parseLiteral } from '../../main/postchain/literal/parse.ts';
import { plainHttpWarning } from '../../main/postchain/nodes/url.ts';
import { toStrategy } from '../../main/postchain/settings.ts';
import { readStructure } from '../../main/postchain/structure.ts';
import { fromTypedHex } from '../../shared/bytes.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { findCallable } from '../../shared/rell.ts';
import { visible } from '../../shared/text.ts';
import { chainOf, numberFrom, optionValue } from './chain-options.ts';
import { plainValue } from './gtv-json.ts';
import { CHAIN_OPTIONS, flag, repeatListOptions, text } from './options.ts';
import { jsonText, print } from './output.ts';
import { UsageError } from './usage.ts';

export const help = `Usage: latchkey query NAME [KEY=VALUE…] (--node URL… | --directory URL…) (--rid HEX | --iid N)

Asks a chain, and prints the result as a Rell literal.

  --node URL           A node that runs the chain. Repeat it for more
  --directory URL      A system node, whose directory chain names the chain's nodes. Repeat it for more
  --directory-rid HEX  The directory chain that those system nodes must have
  --rid HEX            The chain's RID
  --iid N              The chain's number on the given nodes
  --strategy NAME      abort-on-error (the default), try-next-on-error, single-endpoint or query-majority
  --attempts N         Attempts for each node (3)
  --interval MS        The wait between attempts (500)
  --timeout MS         The longest wait for one reply (15000)
  --json               Print the result as JSON: bytes as hex, and big integers as text

Values are Rell literals: null, true, 12, 12L, "text", x"0A", [1, 2], ["key": 1], [:]
A plain word is taken as text, and plain hex as bytes where the query's parameter is a byte_array.

Example:
  latchkey query ft4.get_assets_by_name name=Chromia page_size=10 page_cursor=null \\
    --node http://localhost:7740 --iid 1`;

const PLAIN_HEX = /^(?:0x)?(?:[0-9a-f]{2})+$/i;

const OPTIONS = {
  ...CHAIN_OPTIONS,
  strategy: text,
  attempts: text,
  interval: text,
  timeout: text,
  json: flag,
};

class InvalidArgumentError extends LatchkeyError {
  override name = 'InvalidArgumentError';
}

export async function run(args: string[]): Promise<void> {
  const { name, pairs, options, json } = parseCommandLine(args);
  const written = splitPairs(pairs);
  const queryArgs: GtvDict = {};
  // Only the chain can say what plain hex is. All else is read before a node is asked.
  const hex = new Map([...written].filter(([, value]) => PLAIN_HEX.test(value)));
  for (const [key, value] of written) if (!hex.has(key)) setEntry(queryArgs, key, parseValue(key, value));
  const client = await createClient(options);
  for (const node of new Set([...(options.directoryNodeUrls ?? []), ...(await client.nodes())])) {
    const warning = plainHttpWarning(node);
    if (warning) console.error(`latchkey: warning: ${warning}`);
  }
  const bytes = hex.size > 0 ? await bytesParameters(client, name) : [];
  for (const [key, value] of hex)
    setEntry(queryArgs, key, bytes.includes(key) ? fromTypedHex(value) : parseValue(key, value));
  const result = await client.query(name, queryArgs);
  await print(`${json ? jsonText(plainValue(result)) : formatLiteral(result)}\n`);
}

function parseCommandLine(args: string[]) {
  const { values, positionals } = parseArgs({
    args: repeatListOptions(args),
    options: OPTIONS,
    allowPositionals: true,
  });
  const [name, ...pairs] = positionals;
  if (!name || name.includes('=')) throw new UsageError('Give the name of a query first.');
  if (!values.node && !values.directory)
    throw new UsageError('Say where the chain is: give --node or --directory.');
  const options = {
    ...chainOf(values),
    strategy: optionValue('strategy', values.strategy, toStrategy),
    attemptsPerEndpoint: optionValue('attempts', values.attempts, numberFrom(1)),
    attemptInterval: optionValue('interval', values.interval, numberFrom(0)),
    timeout: optionValue('timeout', values.timeout, numberFrom(1)),
  };
  return { name, pairs, options, json: values.json };
}

/** None if the chain does not tell. The query itself then shows what is wrong. */
async function bytesParameters(client: ChainClient, name: string): Promise<string[]> {
  try {
    const { parameters } = findCallable(await readStructure(client), 'query', name);
    return parameters
      .filter(({ type }) => (type.kind === 'nullable' ? type.of : type).kind === 'byte_array')
      .map((parameter) => parameter.name);
  } catch (error) {
    if (error instanceof LatchkeyError) return [];
    throw error;
  }
}

function splitPairs(pairs: string[]): Map<string, string> {
  const written = new Map<string, string>();
  for (const pair of pairs) {
    const [, key, value = ''] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (!key) throw new UsageError(`Write the argument "${visible(pair)}" as KEY=VALUE.`);
    if (written.has(key)) throw new UsageError(`The argument ${visible(key)} is given twice.`);
    written.set(key, value);
  }
  return written;
}

function parseValue(key: string, value: string) {
  try {
    return parseLiteral(value);
  } catch (error) {
    if (!(error instanceof InvalidLiteralError)) throw error;
    // A shell takes the quotes off name="Alice", but also off id=x"0A", which must not become text.
    if (/^x[0-9a-f]{2,}$/i.test(value)) {
      throw new InvalidArgumentError(
        `${visible(key)}: the shell took the quotes off. Write '${key}=x"${value.slice(1)}"'.`,
      );
    }
    if (/^(\p{L}[^"[\]]*)?$/u.test(value) && !value.startsWith("x'")) return value;
    throw new InvalidArgumentError(`${visible(key)}: ${error.message}`);
  }
}
