const MAX_LENGTH = 300;
/** Whole, in the groups that the app shows, or as the number that a spreadsheet makes of one. */
const ID = /^(?:'?(?:0x|x")?[\da-f]{40,}"?|(?:[\da-f]{4,8}\s){4,}[\da-f]{2,8}|\d(?:[.,]\d+)?E\+[3-9]\d)$/i;
const NUMBER =
  /^(?:[A-Z]{2,6}\s?)?[-−+('\p{Sc}\s]*[.,]?\d[\d.,'’_\s]*(?:[eE][-+]?\d+)?\)?(?:\p{Sc}|%|\p{L}{1,10})?$/u;
const DATE = /^\d\d?\.\d\d?\.(?:\d\d|\d{4})$/;

export function isId(cell: string): boolean {
  return ID.test(cell);
}

/** Whether there is an id somewhere in it, or a good part of one. */
export function hasId(text: string): boolean {
  return /[\da-f]{20}/i.test(text) || isId(text);
}

/** Whether it could be meant as an amount, even as one that cannot be paid. */
export function isNumber(cell: string): boolean {
  return cell.length <= MAX_LENGTH && NUMBER.test(cell.normalize('NFKC')) && !DATE.test(cell) && !isId(cell);
}

/** For comparing names: case, width and the kind of space play no part. */
export function folded(text: string): string {
  return text.slice(0, MAX_LENGTH).normalize('NFKC').toLowerCase().replace(/\s+/g, ' ');
}
