import { type Gtv, type GtvInput, isDict, sortedEntries, toGtv } from '../gtv/value.ts';

const NEEDS_ESCAPE = /["\\\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}]/gu;
const SHORT_ESCAPES: Record<string, string> = {
  '"': '\\"',
  '\\': '\\\\',
  '\b': '\\b',
  '\t': '\\t',
  '\n': '\\n',
  '\f': '\\f',
  '\r': '\\r',
};

/** A value as one line of Rell, which `parseLiteral` reads back. Invisible characters are escaped. */
export function formatLiteral(value: GtvInput): string {
  return format(toGtv(value));
}

function format(value: Gtv): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'bigint') return `${value}L`;
  if (value instanceof Uint8Array) return `x"${Buffer.from(value).toString('hex').toUpperCase()}"`;
  if (Array.isArray(value)) return `[${value.map(format).join(', ')}]`;
  if (!isDict(value)) return String(value);
  const entries = sortedEntries(value).map(([key, item]) => `${quote(key)}: ${format(item)}`);
  return `[${entries.join(', ') || ':'}]`;
}

function quote(text: string): string {
  return `"${text.replace(NEEDS_ESCAPE, (found) => SHORT_ESCAPES[found] ?? byCodeUnit(found))}"`;
}

/** Rell's escape holds one UTF-16 code unit, so a character beyond U+FFFF takes two. */
function byCodeUnit(character: string): string {
  return character.replace(/./gs, hexEscape);
}

function hexEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}
