import { InvalidAmountError, parseAmount } from '../../../shared/amount.ts';
import type { DecimalMark } from '../../../shared/contract/payouts.ts';
import { RowError } from '../sheets/accounts.ts';
import { quoted } from '../sheets/table.ts';

/** Numbers by their decimal mark. The other mark or a space groups thousands, in India lakhs too. */
const FORMS: Record<DecimalMark, RegExp> = {
  '.': /^(?:\d*|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}|[1-9]\d{0,2}(?: \d{3})+)(?:\.\d*)?$/,
  ',': /^(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+|[1-9]\d{0,2}(?: \d{3})+)(?:,\d*)?$/,
};
const MARK_NAMES: Record<DecimalMark, string> = { '.': 'point', ',': 'comma' };
const SCIENTIFIC = /^[\d.,]+E[+-]?\d+$/i;
const MAX_CELL_LENGTH = 300;

/** "12.5 CHR" and "CHR 12.5" as the number and the unit. */
export function splitUnit(cell: string): [number: string, unit: string] {
  const text = cell
    .slice(0, MAX_CELL_LENGTH)
    .replace(/[\uFF01-\uFF5E]/g, (character) => character.normalize('NFKC'))
    .replace(/\p{Cf}/gu, '')
    .replace(/^'|^\+/, '')
    .trim();
  const found =
    /^(?<number>[\d.,][\d.,'’\s]*)\s(?<unit>\p{L}\S*)$/u.exec(text) ??
    /^(?<unit>\p{L}\S*)\s(?<number>[\d.,][\d.,'’\s]*)$/u.exec(text);
  return [(found?.groups?.number ?? text).trim().replace(/[\p{Zs}'’_]/gu, ' '), found?.groups?.unit ?? ''];
}

/** The mark that a column's numbers show, if some do and none shows the other. */
export function decimalMarkOf(numbers: string[]): DecimalMark | null {
  const shown = new Set(numbers.map(marksFor).flatMap((marks) => (marks.length === 1 ? marks : [])));
  const [mark] = shown;
  return shown.size === 1 && mark ? mark : null;
}

/** Never rounds and never guesses: `1.500` is read only where the column or the user says which mark it has. */
export function readAmount(number: string, decimals: number, mark: DecimalMark | null): bigint {
  if (number === '') throw new RowError('The amount is missing.');
  if (SCIENTIFIC.test(number)) {
    throw new RowError(
      `A spreadsheet has shortened this amount to ${quoted(number)}, and digits may be lost. Format the column as a number, and save it again.`,
    );
  }
  if (/^[-−(]|-$/.test(number)) throw new RowError('The amount must be above zero.');
  const possible = marksFor(number);
  const [first] = possible;
  if (!first)
    throw new RowError(
      `${quoted(number)} is not an amount. Write a number such as 12.5, with no currency sign.`,
    );
  if (mark && !possible.includes(mark)) {
    throw new RowError(
      `${quoted(number)} is not written with a decimal ${MARK_NAMES[mark]}, which was chosen.`,
    );
  }
  if (!mark && possible.length > 1 && /[.,]/.test(number)) {
    throw new RowError(
      `${quoted(number)} can mean ${number.replace(/\D/g, '')} or ${number.replace(',', '.').replace(/\.?0*$/, '')}. Choose the decimal mark, and load the sheet again.`,
    );
  }
  const [whole = '', fraction = ''] = number.split(mark ?? first);
  try {
    return parseAmount(`${whole.replace(/\D/g, '')}${fraction && `.${fraction}`}`, decimals);
  } catch (error) {
    throw error instanceof InvalidAmountError ? new RowError(error.message) : error;
  }
}

function marksFor(number: string): DecimalMark[] {
  return (['.', ','] as const).filter((mark) => /\d/.test(number) && FORMS[mark].test(number));
}
