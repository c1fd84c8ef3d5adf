import { LatchkeyError } from './errors.ts';

/** FT4 amounts lie below 2^256. */
const AMOUNT_LIMIT = 2n ** 256n;
const MAX_TYPED_LENGTH = 200;

export class InvalidAmountError extends LatchkeyError {
  override name = 'InvalidAmountError';
}

/** `1,500` is one and a half in Stockholm and fifteen hundred in New York. */
export class AmbiguousAmountError extends LatchkeyError {
  override name = 'AmbiguousAmountError';
  /** Both readings, each written so that it can be read only one way. */
  readonly readings: [asWhole: string, asFraction: string];

  constructor(typed: string, whole: string, fraction: string) {
    const asFraction = `${whole}.${fraction}`.replace(/\.?0*$/, '');
    super(`"${typed}" can mean ${whole}${fraction} or ${asFraction}. Type the one that you mean.`);
    this.readings = [whole + fraction, asFraction];
  }
}

/**
 * Reads a typed amount into the asset's smallest units. It never rounds and never guesses. A lone
 * point is always the decimal mark, since that is how the wallet itself writes amounts.
 */
export function parseAmount(typed: string, decimals: number): bigint {
  // Only full-width forms and spaces are folded: NFKC as a whole would turn 10² into 102.
  const text = typed
    .replace(/[\uFF01-\uFF5E\p{Zs}]/gu, (character) => character.normalize('NFKC'))
    .replace(/\p{Cf}/gu, '')
    .trim();
  if (text === '') throw new InvalidAmountError('Enter an amount.');
  if (/^[-−]/.test(text)) throw new InvalidAmountError('The amount must be above zero.');
  if (text.length > MAX_TYPED_LENGTH) throw new InvalidAmountError('The amount has too many digits.');

  const [, thousands, rest] = /^([1-9]\d{0,2}),(\d{3})$/.exec(text) ?? [];
  if (thousands && rest) throw new AmbiguousAmountError(text, thousands, rest);

  const [whole, fraction] = split(text);
  if (fraction.length > decimals) {
    const allowed = decimals === 0 ? 'only whole numbers' : `at most ${decimals} decimals`;
    throw new InvalidAmountError(`This asset takes ${allowed}, and "${text}" has more. Nothing is rounded.`);
  }
  const units = BigInt(whole + fraction.padEnd(decimals, '0'));
  if (units === 0n) throw new InvalidAmountError('The amount must be above zero.');
  if (units >= AMOUNT_LIMIT) throw new InvalidAmountError('The amount is larger than any asset can hold.');
  return units;
}

const PLAIN = /^(?<whole>\d*)(?:[.,](?<fraction>\d*))?$/;
/** Thousands set off by one mark throughout, then perhaps a different mark and the decimals. */
const GROUPED =
  /^(?<whole>[1-9]\d{0,2}(?<mark>[ .,'’_])\d{3}(?:\k<mark>\d{3})*)(?:(?!\k<mark>)[.,](?<fraction>\d+))?$/;

/** The digits before and after the decimal mark, without trailing zeros. */
function split(text: string): [whole: string, fraction: string] {
  const parts = (PLAIN.exec(text) ?? GROUPED.exec(text))?.groups;
  if (!parts || !/\d/.test(text)) {
    throw new InvalidAmountError(`"${text}" is not an amount. Write a number such as 12.5.`);
  }
  return [(parts.whole ?? '').replace(/\D/g, ''), (parts.fraction ?? '').replace(/0+$/, '')];
}

/** Exact, and readable by `parseAmount`. Thousands are set off by narrow spaces, which no country misreads. */
export function formatAmount(units: bigint, decimals: number, { grouped = true } = {}): string {
  const digits = (units < 0n ? -units : units).toString().padStart(decimals + 1, '0');
  const whole = digits.slice(0, digits.length - decimals);
  const fraction = digits.slice(whole.length).replace(/0+$/, '');
  const shown = grouped ? whole.replace(/\B(?=(?:\d{3})+$)/g, '\u202F') : whole;
  return `${units < 0n ? '−' : ''}${shown}${fraction && `.${fraction}`}`;
}
