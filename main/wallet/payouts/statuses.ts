import { inSlices } from '../../async/in-slices.ts';
import { rowsInWords } from '../../review/row-warnings.ts';
import { folded } from '../sheets/cells.ts';
import { quoted } from '../sheets/table.ts';
import { letterOf } from './columns.ts';
import type { Line, Status } from './lines.ts';
import type { Questions } from './questions.ts';

const COMMENTED_OUT = /^(?:#(?! ?\d)|\/\/)/;
const UNPAID = /^(?:unpaid|not (?:yet )?(?:paid|sent)|due|to pay|to ?do)$/;
/** Under any other heading, such as "Approved" or "To be paid", a no may forbid the payment. */
const ASKS_IF_PAID =
  /^(?:already |is )?(?:paid|sent|done|settled|completed?|processed|bezahlt|betal[dt])(?: already| out| yet)?\W*(?:y(?:es)?\/no?\W*)?$/;
const NO = /^(?:no?|not yet|false|0|ne[ij]n?|non)$/;
/** A date or a transaction's id, of which each row has its own. */
const STAMP = /[1-9].*\d|\d.*[1-9]/;

/** Rows that the sheet may not mean to be paid. Gives those that the user leaves out. */
export async function askWhatToLeaveOut(
  lines: Line[],
  lastTotalRow: number,
  questions: Questions,
): Promise<Set<Line>> {
  const [marked] = await inSlices(lines, (slice) =>
    slice.flatMap(({ statuses }) => statuses).filter(isDoubtful),
  );
  function doubtAbout(line: Line): string {
    const marks = line.statuses.filter(isDoubtful).map(inWords);
    const doubts = [placeOf(line, lastTotalRow), ...marks].filter(Boolean).join(', and ');
    return doubts || !marked || line.statuses.length > 0
      ? doubts
      : `without a status, which other rows have ${columnOf(marked)}`;
  }

  const doubts = await inSlices(lines, (slice) => slice.map(doubtAbout));
  const leftOut = [...Map.groupBy(lines, (_, i) => doubts[i])].flatMap(([doubt, group]) => {
    if (!doubt) return [];
    const [is, it, subject] = group.length === 1 ? ['is', 'it', 'It'] : ['are', 'them', 'They'];
    const warning = group[0]?.statuses.some(saysPaid) ? ` ${subject} may be paid already.` : '';
    const leave = `Leave ${it} out`;
    const answer = questions.ask(`${rowsInWords(group)} ${is} ${doubt}.${warning}`, leave, `Pay ${it}`);
    return answer === leave ? group : [];
  });
  return new Set(leftOut);
}

function placeOf({ row, cells: [first = ''], isHidden }: Line, lastTotalRow: number): string | null {
  if (COMMENTED_OUT.test(first)) return 'marked as a comment';
  if (isHidden) return 'hidden in the spreadsheet';
  return row > lastTotalRow ? 'below the total' : null;
}

function isDoubtful({ heading, text }: Status): boolean {
  return !UNPAID.test(folded(text)) && !(ASKS_IF_PAID.test(folded(heading)) && NO.test(folded(text)));
}

function saysPaid(status: Status): boolean {
  return isDoubtful(status) && [status.heading, status.text].some((each) => ASKS_IF_PAID.test(folded(each)));
}

function inWords(status: Status): string {
  const text = folded(status.text);
  return `marked ${STAMP.test(text) ? 'with a date or a number' : quoted(text)} ${columnOf(status)}`;
}

function columnOf({ heading, place }: Status): string {
  return heading ? `under ${quoted(heading)}` : `in column ${letterOf(place)}`;
}
