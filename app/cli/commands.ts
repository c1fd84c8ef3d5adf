import { readFileSync } from 'node:fs';
import { visible, visibleLines } from '../../shared/text.ts';
import { arrivalsIn } from '../arguments.ts';
import { printError } from './output.ts';
import { isUsageError, type ListedCommand, UsageError } from './usage.ts';

const COMMANDS: Map<string, ListedCommand> = new Map([
  ['accounts', ['List your accounts', () => import('./accounts.ts')]],
  ['balance', ['Show what they hold', () => import('./balance.ts')]],
  ['history', ['Show their latest payments', () => import('./history.ts')]],
  ['export', ['Write their books as CSV or JSON', () => import('./export.ts')]],
  ['send', ['Pay someone, exactly once', () => import('./send.ts')]],
  ['payout', ['Pay the rows of a spreadsheet', () => import('./payout.ts')]],
  ['tx', ['Call any operation', () => import('./tx.ts')]],
  ['faucet', ['Open and fund an account on a sandbox', () => import('./faucet.ts')]],
  ['gtv', ['Encode, decode and hash GTV values', () => import('./gtv.ts')]],
  ['query', ['Ask a chain, and print the result', () => import('./query.ts')]],
  ['inspect', ['Say what a transaction does', () => import('./inspect.ts')]],
  ['request', ['Ask the running wallet to sign a transaction', () => import('./request.ts')]],
  ['sandbox', ['Serve practice chains on this computer', () => import('./sandbox.ts')]],
  ['relay', ['Set up and run relays, and check their receipts', () => import('./relay.ts')]],
  [
    'completions',
    [
      'Print completions for bash, zsh or fish',
      async () => (await import('./completions.ts')).completionsOf(COMMANDS),
    ],
  ],
]);

const HELP = `Usage: latchkey [COMMAND | FILE… | LINK]

With no command, opens the wallet, and in it the request files or the payment link.

Commands:
${[...COMMANDS].map(([name, [summary]]) => `  ${name.padEnd(13)}${summary}`).join('\n')}

Options:
  -h, --help     Show this, or after a command, that command's help
  -v, --version  Show the version`;

const isHelp = (arg: string) => arg === '--help' || arg === '-h';

async function main([name, ...args]: string[]): Promise<void> {
  if (name === undefined || arrivalsIn([name], isCommand)) {
    return (await import('./electron.ts')).openWallet(name === undefined ? [] : [name, ...args]);
  }
  if (name === 'help') return main([...args.slice(0, 1), '--help']);
  if (isHelp(name)) return console.log(HELP);
  if (name === '--version' || name === '-v') {
    return console.log(
      JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version,
    );
  }
  const command = await COMMANDS.get(name)?.[1]();
  if (!command) throw new UsageError(`There is no command "${visible(name)}".`);
  const options = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  return options.some(isHelp) ? console.log(command.help) : command.run(args);
}

export const isCommand = (name: string) => COMMANDS.has(name) || name === 'help';

/** Reports a failure itself, on standard error and in `process.exitCode`. */
export async function runCommandLine(argv: string[]): Promise<void> {
  // A reader that has seen enough, such as `head`, is no failure.
  process.stdout.on('error', (error) => {
    if (error.code !== 'EPIPE') printError(error);
    // A payment's verdict stands, whether or not it can be printed.
    process.exit(process.exitCode ?? (error.code === 'EPIPE' ? 0 : 1));
  });
  await main(argv).catch((error) => {
    process.exitCode = isUsageError(error) ? 2 : 1;
    if (!isUsageError(error)) return printError(error);
    const [name = ''] = argv;
    console.error(
      `latchkey: ${visibleLines(error.message)}\nSee "latchkey ${COMMANDS.has(name) ? `${name} ` : ''}--help".`,
    );
  });
}
