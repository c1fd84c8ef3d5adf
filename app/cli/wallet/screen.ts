import { createInterface } from 'node:readline';
import { isDeepStrictEqual } from 'node:util';
import { unlessAborted } from '../../../main/async/unless-aborted.ts';
import type { ChainReview } from '../../../shared/commands.ts';
import { visible } from '../../../shared/text.ts';
import { reviewText } from '../review-text.ts';

const ERASE_LINE = '\r\x1b[K';

/** What a command says on standard error while it works: notices, the review, and on a terminal one line of progress. */
export class Screen {
  #answers: AsyncIterator<string> | undefined;
  #review: ChainReview | undefined;
  #doing = '';
  #isAsking = false;

  get canAsk(): boolean {
    return process.stdin.isTTY === true && process.stderr.isTTY === true;
  }

  progress(doing: string): void {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb' || this.#isAsking || doing === this.#doing)
      return;
    this.#doing = doing;
    const line = doing && `${visible(doing).slice(0, (process.stderr.columns || 80) - 2)}…`;
    process.stderr.write(ERASE_LINE + line);
  }

  say(text: string): void {
    this.progress('');
    console.error(text);
  }

  show(review: ChainReview): void {
    if (isDeepStrictEqual(review, this.#review)) return;
    this.#review = review;
    this.say(`${reviewText(review)}\n`);
  }

  /** Empty at the end of the input. */
  async ask(question: string, signal: AbortSignal): Promise<string> {
    this.progress('');
    this.#isAsking = true;
    process.stderr.write(question);
    this.#answers ??= createInterface({ input: process.stdin, terminal: false })[Symbol.asyncIterator]();
    const { value = '' } = await unlessAborted(this.#answers.next(), signal).finally(() => {
      this.#isAsking = false;
    });
    return value.trim();
  }

  close(): void {
    this.progress('');
    if (this.#answers) process.stdin.destroy();
  }
}
