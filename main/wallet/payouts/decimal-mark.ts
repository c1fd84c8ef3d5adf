import type { DecimalMark } from '../../../shared/contract/payouts.ts';
import { inSlices } from '../../async/in-slices.ts';
import { quoted } from '../sheets/table.ts';
import { isAmbiguous, marksFor, otherMark, plainNumber } from './amounts.ts';
import type { Line } from './lines.ts';
import type { Questions } from './questions.ts';

const ANSWERS = { 'Point: 1,234.5': '.', 'Comma: 1.234,5': ',' } as const;

/**
 * The mark for amounts such as `1.250`, whose readings differ a thousandfold. One other amount that shows a mark may
 * be a slip, so it takes two, or a total that `addsUp` with that mark alone. Otherwise the user says.
 */
export async function askForDecimalMark(
  lines: Line[],
  addsUp: (mark: DecimalMark) => Promise<boolean>,
  questions: Questions,
): Promise<DecimalMark | null> {
  const numbers = lines.filter(({ mark }) => !mark).map(({ number }) => number);
  const signs = await inSlices(numbers, (slice) =>
    slice.map(marksFor).flatMap((marks) => (marks.length === 1 ? marks : [])),
  );
  // Lines with different separators were written by different hands, so one says nothing about another.
  const agree = new Set(signs).size === 1 && new Set(lines.map(({ separator }) => separator)).size === 1;
  const shown = agree ? (signs[0] ?? null) : null;
  const [doubtful] = await inSlices(numbers, (slice) => slice.filter(isAmbiguous));
  if (!doubtful) return shown;
  if (shown) {
    const [fits, otherFits] = [await addsUp(shown), await addsUp(otherMark(shown))];
    if (fits === otherFits ? signs.length > 1 : fits) return shown;
  }
  const readAs = (mark: DecimalMark) => Number(plainNumber(doubtful, mark));
  const answer = questions.ask(
    `${quoted(doubtful)} is ${readAs('.')} with a decimal point, and ${readAs(',')} with a decimal comma. Which decimal mark is meant?`,
    'Point: 1,234.5',
    'Comma: 1.234,5',
  );
  return answer && ANSWERS[answer];
}
