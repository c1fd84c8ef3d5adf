import { fromHex } from '../../../shared/bytes.ts';
import { type Gtv, type GtvInput, Int64, integer as toInteger } from '../../postchain/gtv/value.ts';
import { DappError, withErrorContext } from './errors.ts';

/** A query's arguments may also be hex text for bytes, a name for an enum, and a dict for a struct. */
export type Strictness = 'strict' | 'lenient';

/** A Rell type. What it reads is also the form in which a query returns it. */
export interface Type<T> {
  name: string;
  /** How `rell.get_app_structure` writes it. */
  structure: GtvInput;
  /** Stands in where a parameter or field of this type is left out. */
  fallback?: T;
  read(value: Gtv, strictness: Strictness): T;
}

export type ValueOf<T> = T extends Type<infer Value> ? Value : never;

export class TypeMismatch extends DappError {
  readonly fault: string;

  constructor(fault: string, place?: string) {
    super(place ? `${fault} (${place})` : fault);
    this.fault = fault;
  }
}

export function kindOf(value: Gtv): string {
  if (value === null) return 'NULL';
  if (value instanceof Uint8Array) return 'BYTEARRAY';
  if (Array.isArray(value)) return 'ARRAY';
  if (typeof value === 'string') return 'STRING';
  if (typeof value === 'bigint') return 'BIGINTEGER';
  return isInteger(value) ? 'INTEGER' : 'DICT';
}

function mismatch(type: string, fault: string): never {
  throw new TypeMismatch(`Decoding type '${type}': ${fault}`);
}

export function wrongKind(type: string, expected: string, value: Gtv): never {
  return mismatch(type, `expected ${expected}, actual ${kindOf(value)}`);
}

export function isHex(text: string): boolean {
  return text.length % 2 === 0 && !/[^0-9a-f]/i.test(text);
}

function isInteger(value: Gtv): value is number | Int64 {
  return typeof value === 'number' || value instanceof Int64;
}

function simple<T>(name: string, read: Type<T>['read']): Type<T> {
  return { name, structure: name, read };
}

export const gtv = simple('gtv', (value) => value);

export const text = simple('text', (value) =>
  typeof value === 'string' ? value : wrongKind('text', 'STRING', value),
);

export const bytes = simple('byte_array', (value, strictness) => {
  if (value instanceof Uint8Array) return value;
  if (typeof value !== 'string') return wrongKind('byte_array', '[BYTEARRAY, STRING]', value);
  if (strictness === 'lenient' && isHex(value)) return fromHex(value);
  return mismatch('byte_array', `Can't create ByteArray from string '${value}'`);
});

/** Rell's integer, to all of its 64 bits. */
export const exactInteger = simple('integer', (value, strictness) => {
  const fits = strictness === 'lenient' && typeof value === 'bigint' && BigInt.asIntN(64, value) === value;
  if (fits) return toInteger(value);
  return isInteger(value) ? value : wrongKind('integer', 'INTEGER', value);
});

/** Rell's integer, cut off at ±2^53. That changes no comparison with a real count, height or time. */
export const integer = simple('integer', (value, strictness) => {
  const exact = exactInteger.read(value, strictness);
  return typeof exact === 'number' ? exact : Math.sign(Number(exact.value)) * Number.MAX_SAFE_INTEGER;
});

export const rowid = simple('rowid', integer.read);

export const bigInteger = simple('big_integer', (value, strictness) => {
  if (typeof value === 'bigint') return value;
  if (strictness === 'lenient' && isInteger(value)) return BigInt(String(value));
  return wrongKind('big_integer', 'BIGINTEGER', value);
});

export const boolean = simple('boolean', (value) => {
  if (!isInteger(value)) return wrongKind('boolean', 'INTEGER', value);
  return value === 0 || value === 1 ? value === 1 : mismatch('boolean', `expected 0 or 1, actual ${value}`);
});

export function nullable<T>(type: Type<T>): Type<T | null> {
  return {
    name: `${type.name}?`,
    structure: { type: 'nullable', value: type.structure },
    read: (value, strictness) => (value === null ? null : type.read(value, strictness)),
  };
}

export function list<T>(type: Type<T>): Type<T[]> {
  const name = `list<${type.name}>`;
  return {
    name,
    structure: { type: 'list', value: type.structure },
    read: (value, strictness) =>
      Array.isArray(value)
        ? value.map((item) => type.read(item, strictness))
        : wrongKind(name, 'ARRAY', value),
  };
}

/** Keeps the order in which it was sent. */
export function set<T extends string | number>(type: Type<T>): Type<T[]> {
  return {
    name: `set<${type.name}>`,
    structure: { type: 'set', value: type.structure },
    read(value, strictness) {
      const items = list(type).read(value, strictness);
      const seen = new Set<T>();
      for (const item of items) {
        if (seen.has(item)) throw new TypeMismatch(`Duplicate set element: ${item}`);
        seen.add(item);
      }
      return items;
    },
  };
}

export function enumeration<const T extends string>(name: string, values: readonly T[]): Type<T> {
  return simple(name, (value, strictness) => {
    const isNamed = strictness === 'lenient' && typeof value === 'string';
    if (!isNamed && !isInteger(value)) return wrongKind(name, 'INTEGER', value);
    const found = values.find((candidate, position) => value === candidate || value === position);
    return found ?? mismatch(name, `invalid value: '${value}'`);
  });
}

export function withDefault<T>(type: Type<T>, fallback: NoInfer<T>): Type<T> {
  return { ...type, fallback };
}

/** Rell's `T.from_gtv`, for what a dapp takes as `gtv` and reads later. */
export function fromGtv<T>(type: Type<T>, value: Gtv, name = type.name): T {
  return withErrorContext(`System function 'rell.gtv_ext(${name}).from_gtv'`, () =>
    type.read(value, 'strict'),
  );
}
