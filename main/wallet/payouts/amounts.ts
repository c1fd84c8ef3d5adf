import { InvalidAmountError, parseAmount } from '../../../shared/amount.ts';
import type { DecimalMark } from '../../../shared/contract/payouts.ts';
import { RowError } from '../sheets/accounts.ts';
import { quoted } from '../sheets/table.ts';

/** Numbers by their decimal mark. The other mark or a space groups thousands, in India lakhs too. */
const FORMS: Record<DecimalMark, RegExp> = {
  '.': /^(?:\d*|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}|[1-9]\d{0,2}(?: \d{3})+)(?:\.\d*)?$/,
  ',': /^(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+|[1-9]\d{0,2}(?: \d{3})+)(?:,\d*)?$/,
};
export const MARK_NAMES: Record<DecimalMark, string> = { '.': 'point', ',': 'comma' };
const SCIENTIFIC = /^[\d.,]+E[+-]?\d+$/i;
/**
 * Small numbers that no common format has rounded. A spreadsheet writes a capital E, and rounds to three digits
 * or more. A program writes a small e, and rounds to six digits or more. A large number may be rounded to any.
 */
const EXACT_EXPONENTS = [/^([1-9])(?:[.,](\d))?E-0*([1-9]\d?)$/, /^([1-9])(?:[.,](\d{1,4}))?e-0*([1-9]\d?)$/];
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

export function otherMark(mark: DecimalMark): DecimalMark {
  return mark === '.' ? ',' : '.';
}

/** A mark that is chosen for the whole sheet holds for each of its amounts. */
export function checkMark(number: string, mark: DecimalMark): void {
  const possible = marksFor(number);
  if (possible.length > 0 && !possible.includes(mark))
    throw new RowError(
      `${quoted(number)} is not written with a decimal ${MARK_NAMES[mark]}, which was chosen.`,
    );
}

export function isAmbiguous(number: string): boolean {
  return marksFor(number).length > 1 && /[.,]/.test(number);
}

export function readAmount(number: string, decimals: number, mark: DecimalMark | null): bigint {
  try {
    return parseAmount(plainNumber(number, mark), decimals);
  } catch (error) {
    throw error instanceof InvalidAmountError ? new RowError(error.message) : error;
  }
}

/** As digits and a point. It never guesses: `1.500` is read only with a `mark`, which settles no other number. */
export function plainNumber(number: string, mark: DecimalMark | null): string {
  if (number === '') throw new RowError('The amount is missing.');
  if (number.startsWith('#')) {
    throw new RowError(
      `The amount is ${quoted(number)}: a formula that failed, or was saved without its value. Correct it in your spreadsheet.`,
    );
  }
  if (SCIENTIFIC.test(number)) return withoutExponent(number);
  if (/^[-−(]|-$/.test(number)) throw new RowError('The amount must be above zero.');
  const possible = marksFor(number);
  const [first] = possible;
  if (!first)
    throw new RowError(
      `${quoted(number)} is not an amount. Write a number such as 12.5, with no currency sign.`,
    );
  if (!mark && isAmbiguous(number)) {
    throw new RowError(
      `${quoted(number)} can mean ${number.replace(/\D/g, '')} or ${number.replace(',', '.').replace(/\.?0*$/, '')}. Choose the decimal mark.`,
    );
  }
  const [whole = '', fraction = ''] = number.split(mark && possible.includes(mark) ? mark : first);
  return `${whole.replace(/\D/g, '')}${fraction && `.${fraction}`}`;
}

function withoutExponent(number: string): string {
  const [, first, more = '', exponent] = EXACT_EXPONENTS.map((form) => form.exec(number)).find(Boolean) ?? [];
  if (first) return `0.${'0'.repeat(Number(exponent) - 1)}${first}${more}`;
  throw new RowError(
    `A spreadsheet has shortened this amount to ${quoted(number)}, and digits may be lost. Write it out in full, in a column that is formatted as a number or as text.`,
  );
}

export function marksFor(number: string): DecimalMark[] {
  return (['.', ','] as const).filter((mark) => /\d/.test(number) && FORMS[mark].test(number));
}
