import { toHex } from '../../../shared/bytes.ts';
import { type Gtv, isDict, sortedEntries } from '../../postchain/gtv/value.ts';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** A value as GtvML, the XML in which Postchain writes configurations. */
export function toXml(value: Gtv): string {
  return `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${linesOf(value).join('\n')}\n`;
}

function linesOf(value: Gtv): string[] {
  if (value === null) return ['<null/>'];
  if (typeof value === 'string') return [`<string>${escaped(value, /[&<>]/g)}</string>`];
  if (typeof value === 'bigint') return [`<bigint>${value}</bigint>`];
  if (value instanceof Uint8Array) return [`<bytea>${toHex(value)}</bytea>`];
  if (Array.isArray(value)) return element('array', value.flatMap(linesOf));
  if (!isDict(value)) return [`<int>${value}</int>`];
  const entries = sortedEntries(value).flatMap(([key, item]) =>
    element('entry', linesOf(item), ` key="${escaped(key, /[&<>"]/g)}"`),
  );
  return element('dict', entries);
}

function element(name: string, content: string[], attributes = ''): string[] {
  if (content.length === 0) return [`<${name}/>`];
  return [`<${name}${attributes}>`, ...content.map((line) => `    ${line}`), `</${name}>`];
}

function escaped(text: string, special: RegExp): string {
  return text.replace(special, (character) => ENTITIES[character] ?? character);
}
