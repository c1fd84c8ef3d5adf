import { formatAmount } from '../../../shared/amount.ts';
import type { DecimalMark } from '../../../shared/contract/payouts.ts';
import { pauseAt } from '../../async/in-slices.ts';
import { problemOf } from '../sheets/accounts.ts';
import { folded, hasId, isNumber } from '../sheets/cells.ts';
import { unitIn } from '../sheets/header.ts';
import { quoted } from '../sheets/table.ts';
import { MARK_NAMES, otherMark, plainNumber, splitUnit } from './amounts.ts';
import type { HeldAssets } from './assets.ts';
import type { Line } from './lines.ts';
import type { Questions } from './questions.ts';
import type { Recipients } from './recipients.ts';

const LABEL =
  /^(?:(?<prefix>grand|sub)-? ?)?(?:totals?|totalt|totale|totaal|sum|summe|summa|gesamt)(?: amount| due| to pay| to be paid| payable| payouts?| payments?)?(?: \(\d+ \p{L}+\))?(?![\p{L}\d])[\s:=]*(?<rest>.*)$/u;
/** More than any asset has, so that amounts of all assets add up as a spreadsheet adds them. */
const DECIMALS = 80;
const ANY_ASSET = '';

/** A row that says what other rows add up to. */
export interface Total {
  row: number;
  number: string;
  mark: DecimalMark | null;
  assetWords: string[];
  /** A bare one has no label. */
  kind: 'plain' | 'sub' | 'grand' | 'bare';
}

/** A row with a label such as "Total", or a last one that has nothing but an amount. */
export function totalIn(
  line: Line,
  isLast: boolean,
  assets: HeldAssets,
  recipients: Recipients,
): Total | null {
  const cells = line.cells.filter(Boolean);
  const [first = '', ...words] = cells.filter((cell) => !isNumber(cell));
  if (hasId(first) || words.some((cell) => recipients.isIn(cell))) return null;
  const label = LABEL.exec(folded(first))?.groups;
  const isBare = isLast && cells.length === 1 && isNumber(line.number);
  const rest = label?.rest ?? '';
  const named = unitIn(rest) || rest.replace(/:$/, '');
  const isAsset = assets.called(named).length > 0;
  // "Total Energies" is somebody's name.
  if (!isBare && (!label || (rest && !isAsset && !isNumber(rest)))) return null;

  const [number, unit] = isNumber(line.number)
    ? [line.number, '']
    : splitUnit([rest, ...cells].findLast(isNumber) ?? '');
  const assetWords = [...line.assetWords, unit, isAsset ? named : ''].filter(Boolean);
  const kind = isBare
    ? 'bare'
    : label?.prefix === 'sub' || label?.prefix === 'grand'
      ? label.prefix
      : 'plain';
  return { row: line.row, number, mark: line.mark, assetWords, kind };
}

interface Sums {
  totals: Total[];
  lines: Line[];
  leftOut: Set<Line>;
  assets: HeldAssets;
}

export async function checkTotals(sums: Sums, mark: DecimalMark | null, questions: Questions): Promise<void> {
  const compared = await compare(sums, mark);
  const other = mark && compared.some(({ matches }) => !matches) ? otherMark(mark) : null;
  const advice =
    other && (await addsUp(sums, other))
      ? `They match with a decimal ${MARK_NAMES[other]}. If that is meant, choose it as the decimal mark.`
      : 'Correct the sheet, and load it again.';
  for (const { total, sum, matches } of compared) {
    if (!matches) {
      questions.ask(
        `The total in row ${total.row} says ${quoted(total.number)}, and the rows add up to ${formatAmount(sum, DECIMALS)}. ${advice}`,
      );
    } else if (total.kind === 'bare') {
      questions.ask(
        `Row ${total.row} has no recipient, and its amount is the sum of the others.`,
        'It is the total',
      );
    }
  }
}

/** Whether there are totals, and each is right with this mark. */
export async function addsUp(sums: Sums, mark: DecimalMark): Promise<boolean> {
  const right = (await compare(sums, mark)).filter(({ matches }) => matches);
  return right.length > 0 && right.length === sums.totals.length;
}

/**
 * A total must equal the rows above it, or all rows where it stands on top. A subtotal, or one of several
 * totals, may equal the rows since the one before it. Either may count the rows that are left out, or not.
 */
async function compare({ totals, lines, leftOut, assets }: Sums, mark: DecimalMark | null) {
  const assetOf = ({ assetWords: [word] }: Line | Total) => word && (assets.called(word)[0]?.id ?? word);
  const sums = () => ({ every: new Map<string, bigint>(), paid: new Map<string, bigint>() });
  const above = sums();
  let section = sums();
  let added = 0;

  async function addUpTo(row: number): Promise<boolean> {
    if ((lines[added]?.row ?? row) < row) section = sums();
    for (let line = lines[added]; line && line.row < row; line = lines[++added]) {
      await pauseAt(added);
      const value = scaled(line, mark);
      // Such a row stops the payout by itself, with a better reason.
      if (value === null && !leftOut.has(line)) return false;
      const targets = [above, section].flatMap(({ every, paid }) =>
        leftOut.has(line) ? [every] : [every, paid],
      );
      for (const sum of targets)
        for (const key of new Set([ANY_ASSET, assetOf(line) ?? assets.chosen?.id ?? ANY_ASSET]))
          sum.set(key, (sum.get(key) ?? 0n) + (value ?? 0n));
    }
    return true;
  }

  const endOf = ({ row }: Total) => (row < (lines[0]?.row ?? 0) ? Number.MAX_SAFE_INTEGER : row);
  const compared: { total: Total; sum: bigint; matches: boolean }[] = [];
  for (const total of totals.toSorted((a, b) => endOf(a) - endOf(b))) {
    if (!(await addUpTo(endOf(total)))) break;
    const stated = scaled(total, mark);
    const isOfSection =
      total.kind === 'sub' ||
      (total.kind === 'plain' && compared.at(-1)?.total.kind === 'plain' && endOf(total) === total.row);
    const candidates = isOfSection ? [section, above] : [above];
    const found = candidates
      .flatMap(({ every, paid }) => [every, paid])
      .map((sum) => sum.get(assetOf(total) ?? ANY_ASSET) ?? 0n);
    const readings = stated === null ? [scaled(total, '.'), scaled(total, ',')] : [stated];
    compared.push({ total, sum: found[0] ?? 0n, matches: found.some((sum) => readings.includes(sum)) });
  }
  return compared;
}

function scaled({ number, mark }: Line | Total, sheetMark: DecimalMark | null): bigint | null {
  try {
    const [whole, fraction = ''] = plainNumber(number, mark ?? sheetMark).split('.');
    return BigInt(whole + fraction.padEnd(DECIMALS, '0').slice(0, DECIMALS));
  } catch (error) {
    problemOf(error);
    return null;
  }
}
