import { isDeepStrictEqual } from 'node:util';
import { type Callable, fieldsOf, itemOf, type RellType, type Structs } from '../../shared/rell.ts';
import { type Gtv, isDict, sortedEntries } from './gtv/value.ts';

/** How many lists around a value are tried. */
const MAX_WRAPPINGS = 8;

/**
 * Under hash version 1, `[a, b]`, `[[a, b]]` and `[[a: b]]` have one hash. Tells whether these arguments are the only
 * ones with their hash that the operation's parameters would take.
 */
export function isOnlyReading(args: Gtv[], { parameters }: Callable, structs: Structs): boolean {
  /** The parts with their types, or null if the value has the wrong shape. The hash tells plain values apart. */
  function partsOf(value: Gtv, type: RellType): [Gtv, RellType][] | null {
    if (type.kind === 'nullable') return value === null ? [] : partsOf(value, type.of);
    const isAny = type.kind === 'gtv' || type.kind === 'opaque';
    const [fields, item] = [fieldsOf(type, structs), isAny ? type : itemOf(type)];
    if (!Array.isArray(value) && !isDict(value)) return isAny || !(fields || item) ? [] : null;
    if (!fields && !item) return null;
    // The last fields may have defaults, which a chain does not tell.
    const parts = Array.isArray(value)
      ? value.map((part, i) => ({ part, type: item ?? fields?.[i]?.type }))
      : sortedEntries(value).map(([key, part]) => ({
          part,
          type: isAny
            ? type
            : type.kind === 'map'
              ? type.value
              : fields?.find(({ name }) => name === key)?.type,
        }));
    const typed = parts.flatMap(({ part, type }): [Gtv, RellType][] => (type ? [[part, type]] : []));
    return typed.length === parts.length ? typed : null;
  }
  const fits = (value: Gtv, type: RellType): boolean =>
    partsOf(value, type)?.every((part) => fits(...part)) ?? false;
  const isAlone = (value: Gtv, type: RellType): boolean =>
    !withSameHash(value).some((other) => fits(other, type) && !isDeepStrictEqual(other, value)) &&
    (partsOf(value, type)?.every((part) => isAlone(...part)) ?? false);
  return isAlone(args, { kind: 'tuple', fields: parameters });
}

function withSameHash(value: Gtv): Gtv[] {
  if (!Array.isArray(value)) return [];
  const [only] = value;
  if (value.length === 1 && Array.isArray(only)) return withSameHash(only);
  const items = value.length === 1 && isDict(only) ? sortedEntries(only).flat() : value;
  const entries = items.flatMap((key, i) =>
    i % 2 === 0 && typeof key === 'string' ? [[key, items[i + 1]]] : [],
  );
  const cores: Gtv[] = entries.length * 2 === items.length ? [items, [Object.fromEntries(entries)]] : [items];
  const wrapped = (core: Gtv, times: number): Gtv[] =>
    times > 0 ? [core, ...wrapped([core], times - 1)] : [core];
  return cores.flatMap((core) => wrapped(core, MAX_WRAPPINGS));
}
