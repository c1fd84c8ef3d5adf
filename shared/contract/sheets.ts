import * as z from 'zod';
import { FileHandle } from './call.ts';

export const MAX_SHEET_ROWS = 50_000;
export const MAX_SHEET_BYTES = 16 * 2 ** 20;
/** What a sheet that came from no file is called. */
export const PASTED_NAME = 'Pasted cells';

/** A table from a spreadsheet: a saved file, or copied cells. */
export const SheetSource = z.union([
  z.strictObject({ file: FileHandle }),
  z.strictObject({
    pasted: z.string().max(MAX_SHEET_BYTES, 'That is over 16 MiB, which is the limit. Split it.'),
  }),
]);
export type SheetSource = z.output<typeof SheetSource>;
