import { type Entry, type Filled, isLiteral } from '../../shared/contract/console.ts';
import { type Callable, fieldsOf, itemOf, type RellType, type Structs } from '../../shared/rell.ts';

const MAX_OPEN_STRUCTS = 50;

/** An empty form. A struct within itself, or one too many, starts as a literal, which has no parts. */
export function blankEntry(root: RellType, structs: Structs): Entry {
  let opened = 0;
  function of(type: RellType, around: string[]): Entry {
    if (type.kind === 'nullable') return null;
    if (type.kind === 'boolean') return 'false';
    if (type.kind === 'enum') return type.values[0] ?? '';
    if (itemOf(type)) return [];
    if (type.kind === 'struct' && (around.includes(type.name) || ++opened > MAX_OPEN_STRUCTS)) {
      return { literal: '' };
    }
    const inside = type.kind === 'struct' ? [...around, type.name] : around;
    return fieldsOf(type, structs)?.map((field) => of(field.type, inside)) ?? '';
  }
  return of(root, []);
}

export function blankCall({ kind, mount, parameters }: Callable, structs: Structs): Filled {
  return {
    kind,
    mount,
    entries: new Map(parameters.map(({ name, type }) => [name, blankEntry(type, structs)])),
  };
}

/** An update of the chain can change a call. What no longer fits is emptied, and the rest stays. */
export function conformCall(call: Filled, { parameters }: Callable, structs: Structs): Filled {
  const entries = new Map<string, Entry>();
  for (const { name, type } of parameters) {
    const entry = call.entries.get(name);
    if (entry !== undefined)
      entries.set(name, fits(entry, type, structs) ? entry : blankEntry(type, structs));
  }
  return { ...call, entries };
}

function fits(entry: Entry, type: RellType, structs: Structs): boolean {
  if (isLiteral(entry)) return true;
  if (type.kind === 'nullable') return entry === null || fits(entry, type.of, structs);
  const [item, fields] = [itemOf(type), fieldsOf(type, structs)];
  if (!Array.isArray(entry)) return entry !== null && !item && !fields;
  if (item) return entry.every((part) => fits(part, item, structs));
  return (
    fields?.length === entry.length && fields.every(({ type }, i) => fits(entry[i] ?? null, type, structs))
  );
}

/** A copy with another entry at that place, or with none. */
export function replaceEntry(
  whole: Entry | undefined,
  [position, ...within]: number[],
  entry: Entry | undefined,
): Entry | undefined {
  if (position === undefined || !Array.isArray(whole)) return entry;
  const part = replaceEntry(whole[position], within, entry);
  return part === undefined ? whole.toSpliced(position, 1) : whole.with(position, part);
}
