import { truncated } from '../../../shared/text.ts';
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

/** Only the first `room` characters are sure to be right. */
function format(value: Gtv, room = Number.POSITIVE_INFINITY): string {
  if (typeof value === 'string') return quote(value.slice(0, room));
  if (typeof value === 'bigint') return `${value}L`;
  if (value instanceof Uint8Array)
    return `x"${Buffer.from(value.subarray(0, room)).toString('hex').toUpperCase()}"`;
  if (Array.isArray(value)) return `[${listOf(value, room, format)}]`;
  if (!isDict(value)) return String(value);
  const entry = ([key, item]: [string, Gtv], left: number) => `${format(key, left)}: ${format(item, left)}`;
  return `[${listOf(sortedEntries(value), room, entry) || ':'}]`;
}

function listOf<Item>(items: Item[], room: number, write: (item: Item, room: number) => string): string {
  let list = '';
  for (const item of items) {
    if (list.length > room) break;
    list += `${list && ', '}${write(item, room - list.length)}`;
  }
  return list;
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

/** The beginning of a literal. The rest is never written out, which for a large reply would take many times its size. */
export function previewLiteral(value: Gtv, length: number): string {
  return truncated(format(value, length + 1), length);
}
