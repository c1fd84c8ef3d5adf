import { parseArgs } from 'node:util';
import { SIGNALS } from '../electron.ts';
import { flag, text } from '../options.ts';
import { UsageError } from '../usage.ts';

export function onlyOne(what: string, [first, ...extra]: string[]): string {
  if (!first || extra.length > 0) throw new UsageError(`Give one ${what}.`);
  return first;
}

/** The command line of `start` and of `application`. */
export function parseRunOptions(args: string[]) {
  const options = { acceptor: text, json: flag };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (values.acceptor === '') throw new UsageError('--acceptor takes a file.');
  return { folder: onlyOne('folder', positionals), ...values };
}

/** The handlers stay, since a terminal and a parent may each send the signal. */
export function shutdownSignal(): Promise<unknown> {
  return new Promise((resolve) => {
    for (const signal of SIGNALS) process.on(signal, resolve);
  });
}
