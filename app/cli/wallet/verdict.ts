import type { SigningResult } from '../../../shared/commands.ts';
import { visible } from '../../../shared/text.ts';
import { jsonText, print, printFailure } from '../output.ts';
import { reviewText } from '../review-text.ts';
import type { Values } from './line.ts';
import { EXIT_CODES, howToFollow } from './run.ts';

/** Standard output gets the transaction's id, a payout's count, or a dry run's review. */
export function printingVerdict(values: Values) {
  return async (result: SigningResult): Promise<void> => {
    tellVerdict(result, values);
    const text = values.json ? jsonText(result) : resultText(result, values);
    if (text) await print(`${text}\n`);
  };
}

/** Sets the exit code, and says on standard error what it stands for. */
export function tellVerdict(result: SigningResult, values: Values): void {
  const { state, cause, id, repeated, height, proven, rows } = result;
  process.exitCode = EXIT_CODES[state];
  if (repeated) {
    const again = rows && values.id === undefined ? ' To pay the same sheet anew, give it an --id.' : '';
    console.error(`An earlier run has signed this, under the id ${visible(id ?? '')}.${again}`);
  }
  if (cause) printFailure(cause);
  if (state === 'unknown') console.error(howToFollow(id, values));
  if (state === 'confirmed' && height !== undefined)
    console.error(`Confirmed in block ${height}, ${proven ? 'with a proof' : 'according to the nodes'}.`);
  if (rows && (state === 'partial' || state === 'failed'))
    console.error('Run the same command again to pay the rest.');
}

function resultText({ review, rows, txRid }: SigningResult, values: Values): string | undefined {
  if (values['dry-run'] && review) return reviewText(review);
  if (!rows) return txRid;
  const isPaid = ({ height }: (typeof rows)[number]) => height !== null;
  const notable = rows.filter(({ status }) => status !== 'paid');
  return [
    `Paid ${rows.filter(isPaid).length} of ${rows.length} ${rows.length === 1 ? 'row' : 'rows'}.`,
    ...notable.map(({ row, status }) => `Row ${row}: ${status}`),
  ].join('\n');
}
