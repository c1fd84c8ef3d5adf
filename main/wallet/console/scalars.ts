import { fromTypedHex, toHex } from '../../../shared/bytes.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { fromJsonText } from '../../../shared/json.ts';
import { type RellType, typeName } from '../../../shared/rell.ts';
import { type Gtv, Int64, integer, toGtv } from '../../postchain/gtv/value.ts';
import { formatLiteral } from '../../postchain/literal/format.ts';
import { parseLiteral } from '../../postchain/literal/parse.ts';

const WHOLE = /^([-+]?)(\d+|0x[0-9a-f]+)L?$/i;
const DECIMAL = /^[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?$/i;
const TRUTHS = ['false', 'true'];

export class UnfitValueError extends LatchkeyError {
  override name = 'UnfitValueError';
}

/** The text of one box, as the GTV that a chain in strict mode takes for the type. */
export function readScalar(text: string, type: RellType): Gtv {
  switch (type.kind) {
    case 'text':
      return toGtv(text);
    case 'byte_array':
      // An empty box is more often forgotten than meant.
      return text.trim() ? fromTypedHex(text) : refuse('Enter hex digits, or x"" for no bytes.');
    case 'boolean':
      return positionAmong(TRUTHS, text);
    case 'enum':
      return positionAmong(type.values, text);
    case 'big_integer':
      return whole(text);
    case 'integer':
      return integer(whole(text));
    case 'rowid':
    case 'entity':
      return whole(text) < 0n ? refuse('A row id is never negative.') : integer(whole(text));
    case 'decimal':
      return DECIMAL.test(text.trim()) ? text.trim() : refuse('Enter a decimal number, such as 1.5.');
    case 'json':
      return fromJsonText(text) === undefined ? refuse('Enter JSON, such as {"key": 1}.') : toGtv(text);
    case 'gtv':
    case 'opaque':
      return text.trim() ? parseLiteral(text) : refuse('Enter a Rell literal, such as 1, "text" or null.');
    default:
      return refuse(`This is not a ${typeName(type)}.`);
  }
}

/** What the box shows for a value, if the value can stand for that type. */
export function showScalar(value: Gtv, type: RellType): string | undefined {
  const text = typeof value === 'string' ? value : undefined;
  const isWhole = typeof value === 'number' || typeof value === 'bigint' || value instanceof Int64;
  switch (type.kind) {
    case 'text':
    case 'json':
      return text;
    case 'byte_array':
      return value instanceof Uint8Array ? toHex(value) || formatLiteral(value) : text;
    case 'boolean':
      return typeof value === 'number' ? TRUTHS[value] : undefined;
    case 'enum':
      return type.values.find((name, position) => value === name || value === position);
    case 'big_integer':
    case 'integer':
    case 'rowid':
    case 'entity':
      return isWhole ? String(value) : undefined;
    case 'decimal':
      return isWhole ? String(value) : text;
    case 'gtv':
    case 'opaque':
      return formatLiteral(value);
    default:
      return undefined;
  }
}

function whole(text: string): bigint {
  const [, sign, digits] = WHOLE.exec(text.trim().replaceAll('_', '')) ?? [];
  if (!digits) return refuse('Enter a whole number.');
  return sign === '-' ? -BigInt(digits) : BigInt(digits);
}

function positionAmong(names: string[], text: string): number {
  return names.includes(text) ? names.indexOf(text) : refuse(`Choose one of: ${names.join(', ')}.`);
}

function refuse(message: string): never {
  throw new UnfitValueError(message);
}
