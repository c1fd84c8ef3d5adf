import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { OpenEvent } from '../main/wallet/settings/open-requests.ts';
import { LINK_SCHEME } from '../shared/link-scheme.ts';

const CLI_FLAGS = ['-h', '--help', '-v', '--version'];

/** What follows Electron's own switches. When Electron is run bare, the first word after them is the app. */
export function ownArguments([, ...argv]: string[], isBareElectron: boolean): string[] {
  const isOwn = (arg: string) => !arg.startsWith('-') || CLI_FLAGS.includes(arg);
  const args = isBareElectron ? argv.toSpliced(argv.findIndex(isOwn), 1) : argv;
  const start = args.findIndex(isOwn);
  return start === -1 ? [] : args.slice(start);
}

/** The links and files that the wallet is asked to open. Null if the arguments are for the command line. */
export function arrivalsIn(args: string[], isCommand: (name: string) => boolean): OpenEvent[] | null {
  const [first] = args;
  if (first === undefined) return [];
  // Windows hands a link over unescaped, so whatever follows one may be of its maker's choosing.
  if (first.toLowerCase().startsWith(`${LINK_SCHEME}:`)) return [{ kind: 'link', link: first }];
  if (isCommand(first) || !isFile(first)) return null;
  return args.filter(isFile).map((path) => ({ kind: 'path', path: resolve(path) }));
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
