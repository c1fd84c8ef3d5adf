import { randomUUID } from 'node:crypto';
import { type Answer, ROWS_A_PAGE, type ValueRow } from '../../../shared/contract/console.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import { truncated } from '../../../shared/text.ts';
import type { Clock } from '../../async/clock.ts';
import type { ChainProvider } from '../../chain.ts';
import { type Gtv, type GtvDict, isDict, sortedEntries } from '../../postchain/gtv/value.ts';
import { formatLiteral, previewLiteral } from '../../postchain/literal/format.ts';

const ANSWERS_KEPT = 30;
const PREVIEW_LENGTH = { container: 160, other: 2000 };

export class NoSuchAnswerError extends LatchkeyError {
  override name = 'NoSuchAnswerError';
}

interface Question {
  chainRid: ChainRid;
  mount: string;
  args: GtvDict;
}

/** The latest answers to queries. One may be 32 MiB, so the window is given only the rows that it shows. */
export class Answers {
  readonly #chains: ChainProvider;
  readonly #clock: Clock;
  readonly #kept = new Map<string, { value: Gtv; next: Question | null }>();

  constructor(chains: ChainProvider, clock: Clock) {
    this.#chains = chains;
    this.#clock = clock;
  }

  async ask(question: Question): Promise<Answer> {
    const { client } = await this.#chains.open(question.chainRid);
    const start = this.#clock.now();
    const value = await client.query(question.mount, question.args);
    const milliseconds = this.#clock.now() - start;

    const answerId = randomUUID();
    const next = nextPage(question, value);
    this.#kept.set(answerId, { value, next });
    for (const old of [...this.#kept.keys()].slice(0, -ANSWERS_KEPT)) this.#kept.delete(old);
    return { answerId, root: rowOf(['', value]), milliseconds, hasNextPage: next !== null };
  }

  nextPage(answerId: string): Promise<Answer> {
    const { next } = this.#find(answerId);
    if (!next) throw new NoSuchAnswerError('That was the last page.');
    return this.ask(next);
  }

  rows(answerId: string, at: number[], from: number): ValueRow[] {
    return childrenOf(this.#valueAt(answerId, at))
      .slice(from, from + ROWS_A_PAGE)
      .map(rowOf);
  }

  literal(answerId: string, at: number[]): string {
    return formatLiteral(this.#valueAt(answerId, at));
  }

  #valueAt(answerId: string, at: number[]): Gtv {
    return at.reduce((value: Gtv, position) => {
      const child = childrenOf(value)[position];
      if (!child) throw new NoSuchAnswerError('The answer has no such row.');
      return child[1];
    }, this.#find(answerId).value);
  }

  #find(answerId: string) {
    const answer = this.#kept.get(answerId);
    if (answer) return answer;
    throw new NoSuchAnswerError('This answer is no longer kept. Run the query again.');
  }
}

/** An FT4 page ends in a cursor, which its query takes as `page_cursor`. */
function nextPage(question: Question, value: Gtv): Question | null {
  const cursor = isDict(value) ? value.next_cursor : null;
  if (typeof cursor !== 'string' || cursor === question.args.page_cursor) return null;
  return { ...question, args: { ...question.args, page_cursor: cursor } };
}

function childrenOf(value: Gtv): [label: string | number, value: Gtv][] {
  if (Array.isArray(value)) return [...value.entries()];
  return isDict(value) ? sortedEntries(value) : [];
}

function rowOf([label, value]: [string | number, Gtv]): ValueRow {
  const size = childrenOf(value).length;
  const preview = previewLiteral(value, PREVIEW_LENGTH[size > 0 ? 'container' : 'other']);
  return { label: truncated(String(label)), kind: kindOf(value), preview, size };
}

function kindOf(value: Gtv): ValueRow['kind'] {
  if (value === null) return 'null';
  if (typeof value === 'string') return 'text';
  if (typeof value === 'bigint') return 'big_integer';
  if (value instanceof Uint8Array) return 'byte_array';
  if (Array.isArray(value)) return 'array';
  return isDict(value) ? 'dict' : 'integer';
}
