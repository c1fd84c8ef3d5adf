import * as z from 'zod';
import { AccountId, ChainRid } from '../ids.ts';
import { MAX_NAME_LENGTH } from '../names.ts';
import type { ProposalOffer } from './proposals.ts';

export interface Call<Input extends z.ZodType, Output> {
  input: Input;
  /** Never set: it only carries the type. */
  output?: () => Output;
}

/** Declares a call: `takes({ id }).gives<Result>()`. */
export function takes<Shape extends z.ZodRawShape>(shape: Shape) {
  const input = z.strictObject(shape);
  return { gives: <Output = void>(): Call<typeof input, Output> => ({ input }) };
}

export const Name = z
  .string()
  .trim()
  .min(1, 'Enter a name.')
  .max(MAX_NAME_LENGTH, `A name may have at most ${MAX_NAME_LENGTH} characters.`);

export const MAX_NOTE_LENGTH = 500;

export const Note = z
  .string()
  .trim()
  .max(MAX_NOTE_LENGTH, `A note may have at most ${MAX_NOTE_LENGTH} characters.`);

/** What a person typed or pasted. The feature that reads it says what is wrong with it. */
export const Typed = z.string().max(10_000, 'That text is too long.');

/** A file that the user picked. Its bytes stay in main. */
export const FileHandle = z.uuid();

export interface Saved {
  fileName: string;
}

export const AccountRef = z.object({ chainRid: ChainRid, accountId: AccountId });
export type AccountRef = z.output<typeof AccountRef>;

export const refOf = ({ chainRid, accountId }: AccountRef): AccountRef => ({ chainRid, accountId });

export { sameAccount } from '../same-account.ts';

/** A draft that waits for the user. `approvals.show` gives its review. */
export interface Requested {
  requestId: string;
  /** Set where the wallet cannot sign alone. There is no draft yet then: `proposals.draft` makes it. */
  offer?: ProposalOffer;
}
