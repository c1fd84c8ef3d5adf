import { randomUUID } from 'node:crypto';
import { type ParseArgsOptionsConfig, parseArgs } from 'node:util';
import { endWithParent, relaunchForSqlite } from '../electron.ts';
import {
  BRIDGE_OPTIONS,
  CHAIN_OPTIONS,
  flag,
  list,
  repeatListOptions,
  shieldNegatives,
  text,
} from '../options.ts';
import { asUsageError, UsageError } from '../usage.ts';

const OPTIONS = {
  ...CHAIN_OPTIONS,
  ...BRIDGE_OPTIONS,
  network: text,
  'key-file': text,
  account: text,
  chain: text,
  json: flag,
};

export const SIGNING_OPTIONS = {
  from: text,
  id: text,
  yes: { ...flag, short: 'y' },
  accept: list,
  'dry-run': flag,
  wait: text,
};

export const SIGNING_HELP = `  --from ACCOUNT       The account that signs, by name or id, where there is a choice
  --id TEXT            Makes it safe to repeat: run again with this id, it follows the first and signs no second
  --dry-run            Stop after the review
  -y, --yes            Sign without asking. It passes cautions, but no danger
  --accept CODE        Pass the danger with this code. Repeat it for more
  --wait SECONDS       How long to wait for a block, or for another command to end (90)`;

export const EXIT_HELP =
  'Exit codes: 0 confirmed, 1 failed for good, 2 wrong usage, 3 may still go through or is paid in part: run it again.';

export const WALLET_HELP = `  --account ACCOUNT    Only this account, by name or id
  --json               Print the result as JSON, with amounts as text

With a key of its own, and no window:
  --key-file FILE      A key file of chr, a phrase, or a keystore. LATCHKEY_KEY can hold the same text
  --node URL           A node that runs the chain. Repeat it for more
  --directory URL      Instead: a system node, whose directory chain names the chain's nodes
  --directory-rid HEX  The directory chain that those system nodes must have
  --network NAME       Instead: mainnet, testnet or sandbox
  --rid HEX            The chain's RID
  --iid N              Instead: the chain's number on those nodes

With no key, the running wallet is asked:
  --chain CHAIN        Only this chain, by name or RID
  --timeout SECONDS    How long the user has to answer (300, at most 480)
  --name NAME          The name to pair under ("Command line")
  --url URL            The wallet's address, if it has another port
  --token-file FILE    Where the pairing is kept (~/.latchkey-token)`;

type ValuesOf<Options extends ParseArgsOptionsConfig> = ReturnType<
  typeof parseArgs<{ options: Options }>
>['values'];

export type Values = ValuesOf<typeof OPTIONS & typeof SIGNING_OPTIONS>;

/** Whether the command opens a wallet of its own, or else asks the running one. */
export function isStandalone(values: Values): boolean {
  return hasKey(values) || [values.node, values.directory, values.network].some(Boolean);
}

/** An empty LATCHKEY_KEY counts: it is a secret that a CI job did not get, and no wish to use the window. */
export function hasKey(values: Values): boolean {
  return values['key-file'] !== undefined || process.env.LATCHKEY_KEY !== undefined;
}

/**
 * Reads a command line that takes the common options, and these. For a wallet of its own it moves to a runtime that
 * has SQLite, so it comes before any input is read, and this file imports little.
 */
export async function readLine<Options extends ParseArgsOptionsConfig>(args: string[], own: Options) {
  const { values, positionals, tokens } = parseArgs({
    args: shieldNegatives(repeatListOptions(args)),
    options: { ...OPTIONS, ...own },
    allowPositionals: true,
    tokens: true,
  });
  const common: Values = values;
  // Otherwise the last of two recipients or ids would win unseen.
  const single = tokens.flatMap((token) =>
    token.kind === 'option' && typeof Reflect.get(values, token.name) === 'string' ? token.name : [],
  );
  const twice = single.find((name, i) => single.indexOf(name) < i);
  if (twice) throw new UsageError(`--${twice} is given twice.`);
  if (isStandalone(common)) {
    await relaunchForSqlite().catch(asUsageError);
    endWithParent();
  }
  return { values, positionals: positionals.map((word) => word.replace(/^ (?=-\d)/, '')) };
}

/** `named` is the arguments of a command that takes an account as its only one. */
export function placeOf({ account, from, chain, rid }: Values, named: string[] = []) {
  const [chosen, other] = [account, from, ...named].filter((given) => given !== undefined);
  if (other !== undefined) throw new UsageError('Name one account at most.');
  if (chain !== undefined && rid !== undefined) throw new UsageError('Give --chain or --rid, not both.');
  return { account: chosen, chain: chain ?? rid };
}

/** With no id, one is made, so that a command whose end is not known can say how to follow it. */
export function signingOf(values: Values, named: string[] = []) {
  const { wait = '90' } = values;
  const id = values.id?.trim() ?? randomUUID();
  if (id === '') throw new UsageError('--id is empty.');
  return {
    ...placeOf(values, named),
    id,
    dryRun: values['dry-run'] ?? false,
    wait: wholeNumber('wait', wait),
  };
}

export function wholeNumber(option: string, digits: string): number {
  if (/^\d+$/.test(digits)) return Number(digits);
  throw new UsageError(`--${option} takes a whole number.`);
}

export function checkNoMore(extra: string[]): void {
  // They are not repeated, since one may be a key.
  if (extra.length > 0) throw new UsageError('That is more arguments than this command takes.');
}
