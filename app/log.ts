import { appendFileSync, mkdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';

const MAX_BYTES = 512 * 1024;
const RECENT_LINES = 200;
const FRAME = /^ {4}at (?:async )?(?:([\w.#<> ]+) \()?.*[\\/]([\w.-]+\.js:\d+):\d+\)?$/;

/** A log of two files, the newer of which is begun anew when it is full. */
export class Log {
  readonly #folder: string;
  readonly #now: () => number;

  constructor(folder: string, now: () => number) {
    this.#folder = folder;
    this.#now = now;
  }

  /** For the program's own words. */
  note(line: string): void {
    const [older, newer] = this.#files();
    try {
      mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
      if ((statSync(newer, { throwIfNoEntry: false })?.size ?? 0) >= MAX_BYTES) renameSync(newer, older);
      appendFileSync(newer, `${new Date(this.#now()).toISOString()} ${line}\n`, { mode: 0o600 });
    } catch {
      // A full disk must not make a second failure out of the first.
    }
  }

  /** An error's message may quote what the user typed, so only its name and its place in the code are kept. */
  failure(during: string, error: unknown): void {
    const { name = typeof error, message = '', stack = '' } = error instanceof Error ? error : {};
    const frames = stack.replace(message, '').split('\n');
    const places = frames.flatMap((frame) => FRAME.exec(frame)?.slice(1).join(' ').trim() ?? []);
    this.note([`${during}: ${name}`, ...places.slice(0, 4)].join(' < '));
  }

  recent(): string {
    const lines = this.#files().map(textOf).join('').trimEnd().split('\n');
    return lines.slice(-RECENT_LINES).join('\n');
  }

  #files(): [older: string, newer: string] {
    return [join(this.#folder, 'latchkey.old.log'), join(this.#folder, 'latchkey.log')];
  }
}

function textOf(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}
