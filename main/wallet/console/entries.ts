import { type Entry, isLiteral, type Problem } from '../../../shared/contract/console.ts';
import { expectedFailure } from '../../../shared/errors.ts';
import { fieldsOf, itemOf, type RellType, type Structs, typeName } from '../../../shared/rell.ts';
import { type Gtv, isDict, sortedEntries } from '../../postchain/gtv/value.ts';
import { formatLiteral } from '../../postchain/literal/format.ts';
import { parseLiteral } from '../../postchain/literal/parse.ts';
import { readScalar, showScalar, UnfitValueError } from './scalars.ts';

/** Where an entry is. The parts of a literal have names, but no box of their own. */
export interface EntryPath extends Pick<Problem, 'at' | 'field'> {
  inLiteral?: boolean;
}

/**
 * A value as a form holds it. Besides what an operation takes, it reads what a query answers: a dict for a
 * struct, a name for an enum. What does not fit its type stays a literal.
 */
export function entryOf(value: Gtv, type: RellType, structs: Structs): Entry {
  if (type.kind === 'nullable') return value === null ? null : entryOf(value, type.of, structs);
  const entries = partsOf(value, type, structs)?.flatMap((part, i) => {
    const inner = partType(type, i, structs);
    return inner ? [entryOf(part, inner, structs)] : [];
  });
  return entries ?? showScalar(value, type) ?? { literal: formatLiteral(value) };
}

function partsOf(value: Gtv, type: RellType, structs: Structs): Gtv[] | undefined {
  if (type.kind === 'map' && isDict(value)) return sortedEntries(value);
  if (itemOf(type)) return Array.isArray(value) ? value : undefined;
  const fields = fieldsOf(type, structs);
  if (Array.isArray(value)) return value.length === fields?.length ? value : undefined;
  if (!isDict(value) || Object.keys(value).length !== fields?.length) return undefined;
  const byName = new Map<string | null, Gtv>(Object.entries(value));
  const parts = fields.map(({ name }) => byName.get(name));
  return parts.every((part) => part !== undefined) ? parts : undefined;
}

export function partType(type: RellType, position: number, structs: Structs): RellType | undefined {
  if (type.kind === 'nullable') return partType(type.of, position, structs);
  return itemOf(type) ?? fieldsOf(type, structs)?.[position]?.type;
}

/** Turns entries into GTV. It goes on past a fault, so that a form can show all of them at once. */
export class EntryReader {
  readonly problems: Problem[] = [];
  readonly #structs: Structs;

  constructor(structs: Structs) {
    this.#structs = structs;
  }

  /** The value means nothing if reading it added a problem. */
  read(entry: Entry, type: RellType, path: EntryPath): Gtv {
    try {
      return this.#value(entry, type, path);
    } catch (error) {
      this.problems.push({ at: path.at, field: path.field, message: expectedFailure(error).message });
      return null;
    }
  }

  #value(entry: Entry, type: RellType, path: EntryPath): Gtv {
    if (isLiteral(entry)) {
      const spelledOut = entryOf(parseLiteral(entry.literal), type, this.#structs);
      if (isLiteral(spelledOut)) throw this.#misfit(type);
      return this.#value(spelledOut, type, { ...path, inLiteral: true });
    }
    if (type.kind === 'nullable') return entry === null ? null : this.#value(entry, type.of, path);
    if (entry === null) throw this.#misfit(type);
    return typeof entry === 'string' ? readScalar(entry, type) : this.#container(entry, type, path);
  }

  #container(entries: Entry[], type: RellType, path: EntryPath): Gtv {
    const item = itemOf(type);
    const fields = item ? entries.map(() => ({ name: null, type: item })) : fieldsOf(type, this.#structs);
    if (fields?.length !== entries.length) throw this.#misfit(type);
    const problemsBefore = this.problems.length;
    const values = fields.map(({ name, type }, i) =>
      this.read(entries[i] ?? null, type, {
        ...path,
        at: path.inLiteral ? path.at : [...path.at, i],
        field: path.field + (name === null ? `[${i}]` : `.${name}`),
      }),
    );
    if (this.problems.length > problemsBefore) return null;

    if (type.kind === 'set') refuseRepeats(values, 'value');
    if (type.kind !== 'map') return values;
    const pairs = values.filter((pair) => Array.isArray(pair));
    refuseRepeats(
      pairs.map(([key = null]) => key),
      'key',
    );
    return type.key.kind === 'text' ? Object.fromEntries(pairs) : pairs;
  }

  #misfit(type: RellType): UnfitValueError {
    const plain = type.kind === 'nullable' ? type.of : type;
    const parts =
      plain.kind === 'enum'
        ? plain.values
        : this.#structs.get('name' in plain ? plain.name : '')?.map(({ name }) => name);
    return new UnfitValueError(
      `That does not fit the type ${typeName(type)}${parts ? ` (${parts.join(', ')})` : ''}.`,
    );
  }
}

function refuseRepeats(values: Gtv[], what: string): void {
  const seen = new Map<string, number>();
  for (const [position, value] of values.entries()) {
    const literal = formatLiteral(value);
    const first = seen.get(literal);
    if (first !== undefined)
      throw new UnfitValueError(`Items ${first} and ${position} have the same ${what}.`);
    seen.set(literal, position);
  }
}
