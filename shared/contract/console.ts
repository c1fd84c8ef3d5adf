import * as z from 'zod';
import { AccountId, type BlockRid, ChainRid, SignerId, TxRid } from '../ids.ts';
import type { Structure } from '../rell.ts';
import type { Receipt, Review } from '../review.ts';
import { type Requested, Typed, takes } from './call.ts';

/** An argument can be as large as a transaction, and hex doubles it. */
const Long = z.string().max(2 * 2 ** 20, 'That text is too long.');

/**
 * What a form holds for one value: null, the text of one box, the entries of a value's parts or items,
 * or a Rell literal in place of any of these.
 */
export type Entry = null | string | Entry[] | { literal: string };
const Entry: z.ZodType<Entry> = z.lazy(() =>
  z.union([z.null(), Long, z.array(Entry), z.strictObject({ literal: Long })]),
);

/** A value may nest 256 deep, and a map takes two levels of a form. Checked first, since the schema recurses. */
const MAX_ENTRY_DEPTH = 512;
const isShallow = (entry: unknown, left = MAX_ENTRY_DEPTH): boolean =>
  !Array.isArray(entry) || (left > 0 && entry.every((part) => isShallow(part, left - 1)));
const WholeEntry = z.custom((entry) => isShallow(entry), 'That value is nested too deep.').pipe(Entry);

export function isLiteral(entry: Entry): entry is { literal: string } {
  return typeof entry === 'object' && entry !== null && !Array.isArray(entry);
}

/** A query or an operation as it is filled in. A parameter that has no entry is left to its default. */
const Filled = z.object({
  kind: z.enum(['query', 'operation']),
  mount: Typed,
  entries: z.map(z.string(), WholeEntry),
});
export type Filled = z.output<typeof Filled>;

const Path = z.array(z.int().nonnegative());

export interface Problem {
  /** The parameter's position, then the position of each part or item on the way to the entry. */
  at: number[];
  /** Such as `main.args[0]`. */
  field: string;
  message: string;
}

/** A query's answer. It stays in main, and the window reads the rows that it shows. */
export interface Answer {
  answerId: string;
  root: ValueRow;
  milliseconds: number;
  hasNextPage: boolean;
}

export interface ValueRow {
  /** A dict's key, or a position in an array. */
  label: string;
  kind: 'null' | 'integer' | 'big_integer' | 'text' | 'byte_array' | 'array' | 'dict';
  /** A Rell literal, cut short if it is long. */
  preview: string;
  /** How many rows are below it. */
  size: number;
}

export const ROWS_A_PAGE = 50;

export interface Pasted {
  calls: Filled[];
  /** Whether it asks for FT4 auth, and for which account. */
  auth: { account: AccountId | null } | null;
  /** One sentence for each thing in the line that the form does not carry over. */
  ignored: string[];
}

export interface BlockSummary {
  height: number;
  rid: BlockRid;
  timestamp: number;
  transactions: number;
}

export interface BlockTransaction {
  rid: TxRid;
  signers: string[];
  /** None if its bytes are not GTX. */
  operations: Review['operations'];
}

const HOUR_MS = 3_600_000;

const chainRid = ChainRid;
const answerId = z.uuid();

export const consoleScreen = {
  'console.structure': takes({ chainRid }).gives<Structure>(),
  /** Reads the chain and its structure anew, without waiting for an update to be noticed. */
  'console.reread': takes({ chainRid }).gives(),
  'console.check': takes({ chainRid, call: Filled }).gives<Problem[]>(),
  /** The entry at that place as a Rell literal, or its literal as a form's entry. */
  'console.restate': takes({ chainRid, call: Filled, at: Path }).gives<Entry>(),
  /** Reads a `chr tx` or `chr query` line, and runs nothing. A relative name starts from the name `from`. */
  'console.paste': takes({ chainRid, line: Long, from: Typed }).gives<Pasted>(),

  'console.query': takes({ chainRid, call: Filled }).gives<Answer>(),
  /** Follows the answer's `next_cursor`. */
  'console.nextPage': takes({ answerId }).gives<Answer>(),
  'console.rows': takes({ answerId, at: Path, from: z.int().nonnegative() }).gives<ValueRow[]>(),
  /** Puts the whole value at that place on the clipboard, as a Rell literal. */
  'console.copy': takes({ answerId, at: Path }).gives(),

  /** With `keepFor`, the transaction is valid for that many milliseconds, and is posted only on request. */
  'console.draft': takes({
    chainRid,
    operations: z.array(Filled).min(1, 'Add an operation first.'),
    account: z.nullable(AccountId),
    signers: z.array(SignerId),
    keepFor: z
      .int()
      .min(HOUR_MS)
      .max(366 * 24 * HOUR_MS)
      .nullable(),
  }).gives<Requested>(),
  /** What is signed for this chain and waits to be posted, newest first. */
  'console.kept': takes({ chainRid }).gives<Receipt[]>(),
  /** Puts its bytes on the clipboard, as hex. */
  'console.copyKept': takes({ txRid: TxRid }).gives(),

  /** A page of blocks below that height, or the latest, newest first. */
  'console.blocks': takes({ chainRid, below: z.int().positive().nullable() }).gives<BlockSummary[]>(),
  'console.block': takes({ chainRid, height: z.int().nonnegative() }).gives<BlockTransaction[]>(),
};
