import { isUtf8 } from 'node:buffer';
import { decodeGtv, encodeGtv } from '../../../main/postchain/index.ts';
import { fromJsonText } from '../../../shared/json.ts';
import { rounds } from '../form.ts';

/** Long enough that work which grows with the square of the input shows as a hang. */
const LONGEST_RUN = rounds(2000, 200_000);

const WORDS = [
  ...'"\'`\\[]{}(),:;|&<>=%#$^*+-._/ \t\r\n\0\x1a\u00a0\u202e\ufeff\ud800\uff11\u{1f511}',
  ...['x"', '0x', 'L', '0', '9', 'e', '1e999', '\\u', '\\\n', '--', '://', '%zz', '```', '&#0;', '<a>', ''],
  ...['null', '__proto__', 'constructor', 'toString', '9223372036854775808', '00'.repeat(32)],
];
const COMMON = [
  null,
  '',
  'x',
  0,
  1,
  -1,
  2,
  255,
  2 ** 31,
  2 ** 53 - 1,
  -(2 ** 53 - 1),
  9e15,
  [],
  [[]],
  [null],
  {},
];
const ODD_VALUES = {
  json: [...COMMON, true, 0.5, 1e308, 2 ** 63],
  gtv: [...COMMON, 0n, -1n, 2n ** 63n, 2n ** 256n, new Uint8Array(), new Uint8Array(32), new Uint8Array(33)],
  any: [],
};
/** What Electron's structured clone can carry. */
ODD_VALUES.any = [...ODD_VALUES.json, ...ODD_VALUES.gtv, undefined, Number.NaN, new Map(), new Date(0)];

/**
 * One change to a value. Most go down through every wrapping (JSON in a file, hex in JSON, GTV in hex) and wrap
 * the result up again, so that it gets past the outer checks. The rest break the wrapping itself.
 */
export function mutated(value, dice, medium = 'any') {
  if (typeof value === 'string' || value instanceof Uint8Array) {
    const inner = dice.below(6) > 0 && withinWrapping(value, dice);
    if (inner) return inner;
    if (medium !== 'wrapped' && dice.below(4) === 0) return dice.pick(ODD_VALUES[medium]);
    return typeof value === 'string' ? withinText(value, dice) : withinBytes(value, dice);
  }
  if (value instanceof Map) return new Map(withinEntries([...value], dice, medium));
  if (!isContainer(value) || dice.below(12) === 0) {
    return dice.below(4) > 0 ? dice.pick(ODD_VALUES[medium]) : nested(value, dice.pick([1, 250, 3000]));
  }
  const entries = withinEntries(Object.entries(value), dice, medium);
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

function isContainer(value) {
  return Array.isArray(value) || (value && Object.getPrototypeOf(value) === Object.prototype);
}

function nested(value, depth) {
  return Array.from({ length: depth }).reduce((inner) => [inner], value);
}

function withinEntries(entries, dice, medium) {
  const at = dice.below(entries.length);
  const added = [dice.pick(WORDS), dice.pick(ODD_VALUES[medium])];
  const [key, item] = entries[at] ?? added;
  const changes = [
    () => entries.toSpliced(at, 1),
    () => entries.toSpliced(at, 0, added),
    () => entries.toSpliced(at, 0, ...Array(dice.pick([1, 40])).fill([key, item])),
    () => entries.toSpliced(at, 1, [key, (dice.pick(entries) ?? added)[1]]),
  ];
  return changes[dice.below(16)]?.() ?? entries.toSpliced(at, 1, [key, mutated(item, dice, medium)]);
}

/** Nothing if it wraps nothing, or if the wrapping cannot hold the change. */
function withinWrapping(value, dice) {
  const inner = (content) => mutated(content, dice, 'wrapped');
  try {
    if (typeof value !== 'string') {
      if (value.length > 0 && isUtf8(value)) return Buffer.from(inner(Buffer.from(value).toString()));
      return encodeGtv(mutated(decodeGtv(value), dice, 'gtv'));
    }
    const json = fromJsonText(value);
    if (isContainer(json)) return JSON.stringify(mutated(json, dice, 'json'));
    const recoded = (form) => Buffer.from(inner(Buffer.from(value, form))).toString(form);
    if (/^(?:[0-9a-f]{2}){4,9999}$/i.test(value)) return recoded('hex').toUpperCase();
    return /^(?:[\w+/=]{4}){8,9999}$/.test(value) && recoded('base64');
  } catch {
    return undefined;
  }
}

function withinText(text, dice) {
  const at = dice.below(text.length + 1);
  const [head, piece, tail] = [text.slice(0, at), text.slice(at, at + 1 + dice.below(8)), text.slice(at)];
  const run = (unit) => unit.repeat(dice.pick([2, 300, LONGEST_RUN]) / (unit.length || 1) + 1);
  return dice.pick([
    () => head,
    () => head + tail.slice(piece.length),
    () => head + dice.pick(WORDS) + tail,
    () => head + dice.pick(WORDS) + tail.slice(1),
    () => head + run(piece) + tail,
    () => head + run(dice.pick(WORDS)) + tail,
    () => head + text.slice(dice.below(text.length)),
  ])();
}

function withinBytes(bytes, dice) {
  const at = dice.below(bytes.length);
  const spliced = (dropped, middle) =>
    Buffer.concat([bytes.subarray(0, at), Buffer.from(middle), bytes.subarray(at + dropped)]);
  const edge = dice.pick([0, 1, 0x7f, 0x80, 0x84, 0xfe, 0xff]);
  return dice.pick([
    () => bytes.subarray(0, at),
    () => spliced(1, [bytes[at] ^ (1 << dice.below(8))]),
    () => spliced(1, [edge]),
    () => spliced(1 + dice.below(8), []),
    () => spliced(4, [edge, 0xff, 0xff, 0xff]),
    () => spliced(0, Buffer.alloc(dice.pick([1, 300, LONGEST_RUN]), edge)),
    () => spliced(0, bytes.subarray(dice.below(bytes.length))),
  ])();
}
