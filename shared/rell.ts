export const SIMPLE_TYPES = [
  'boolean',
  'integer',
  'big_integer',
  'decimal',
  'rowid',
  'text',
  'json',
  'byte_array',
  'gtv',
] as const;

/** A struct is named, not spelled out, because it may hold itself. */
export type RellType =
  | { kind: (typeof SIMPLE_TYPES)[number] }
  | { kind: 'nullable' | 'list' | 'set'; of: RellType }
  | { kind: 'map'; key: RellType; value: RellType }
  | { kind: 'tuple'; fields: RellField[] }
  | { kind: 'enum'; name: string; values: string[] }
  /** `opaque` is any type whose form on the wire is not known. */
  | { kind: 'struct' | 'entity' | 'opaque'; name: string };

export interface RellField {
  /** A tuple's field may have none. */
  name: string | null;
  type: RellType;
}

export interface Parameter extends RellField {
  name: string;
}

export type CallKind = 'query' | 'operation';

export interface Callable {
  kind: CallKind;
  mount: string;
  /** Such as `lib.ft4.external.assets:transfer`. Null for one that the chain does not list. */
  definition: string | null;
  parameters: Parameter[];
  result: RellType | null;
}

export type Structs = ReadonlyMap<string, RellField[]>;

/** What a chain says of its Rell application. It does not say which parameters have defaults. */
export interface Structure {
  /** In the order of their mount names. */
  callables: Callable[];
  structs: Structs;
}

/** A node has calls beyond the application's, such as `last_block_info`. Their arguments are free. */
export function findCallable({ callables }: Structure, kind: CallKind, mount: string): Callable {
  const listed = callables.find((each) => each.kind === kind && each.mount === mount);
  const type: RellType =
    kind === 'query'
      ? { kind: 'map', key: { kind: 'text' }, value: { kind: 'gtv' } }
      : { kind: 'list', of: { kind: 'gtv' } };
  return listed ?? { kind, mount, definition: null, parameters: [{ name: 'arguments', type }], result: null };
}

/** The parts of a type that has a fixed number of them. */
export function fieldsOf(type: RellType, structs: Structs): RellField[] | undefined {
  if (type.kind === 'struct') return structs.get(type.name);
  return type.kind === 'tuple' ? type.fields : undefined;
}

/** The type of each item, for a type that has any number of them. A map's item is a key with its value. */
export function itemOf(type: RellType): RellType | undefined {
  if (type.kind === 'list' || type.kind === 'set') return type.of;
  if (type.kind !== 'map') return undefined;
  const fields = [
    { name: 'key', type: type.key },
    { name: 'value', type: type.value },
  ];
  return { kind: 'tuple', fields };
}

/** As Rell writes it, without module names. */
export function typeName(type: RellType): string {
  switch (type.kind) {
    case 'nullable':
      return `${typeName(type.of)}?`;
    case 'list':
    case 'set':
      return `${type.kind}<${typeName(type.of)}>`;
    case 'map':
      return `map<${typeName(type.key)}, ${typeName(type.value)}>`;
    case 'tuple':
      return `(${type.fields.map(({ name, type }) => (name ? `${name}: ` : '') + typeName(type)).join(', ')})`;
    default:
      return 'name' in type ? type.name.replace(/[\w.]*:/, '') : type.kind;
  }
}
