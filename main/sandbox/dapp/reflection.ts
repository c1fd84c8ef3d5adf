import type { GtvInput } from '../../postchain/gtv/value.ts';
import { ensure } from './errors.ts';
import { type Context, Module } from './module.ts';
import { describeFields } from './records.ts';
import type { Entity } from './tables.ts';
import { list, type Type, text } from './types.ts';

/** The queries by which a Rell chain describes itself. */
export const reflection = new Module('rell', 'rell');

const described: Type<GtvInput> = { name: 'gtv', structure: 'gtv', read: (value) => value };

reflection.query('get_app_structure', {}, described, ({ dapp }) => {
  const byName = Map.groupBy(dapp.modules, (module) => module.name);
  return { modules: new Map([...byName].map(([name, parts]) => [name, describeModule(name, parts)])) };
});

reflection.query(
  'get_mount_names',
  { kinds: list(text), modules: list(text) },
  described,
  (context, args) => {
    const modules = chosen(context, args.modules);
    const kinds: [kind: string, section: string, names: string[]][] = [
      ['entity', 'entities', modules.flatMap((m) => [...m.entities.values()].map(({ mount }) => mount))],
      ['operation', 'operations', modules.flatMap((m) => [...m.operations.keys()])],
      ['query', 'queries', modules.flatMap((m) => [...m.queries.keys()])],
      ['object', 'objects', []],
    ];
    const invalid = args.kinds.filter((asked) => !kinds.some(([kind]) => kind === asked));
    ensure(invalid.length === 0, `Invalid kind(s): ${invalid.join(', ')}`);
    const wanted = kinds.filter(([kind]) => args.kinds.length === 0 || args.kinds.includes(kind));
    return new Map(wanted.map(([, section, names]) => [section, names]));
  },
);

reflection.query('get_module_args', { modules: list(text) }, described, (context, { modules }) => {
  const entries = chosen(context, modules).flatMap(({ name, readArguments }) =>
    readArguments ? [[name, readArguments(context.dapp)] as const] : [],
  );
  return new Map(entries);
});

function chosen({ dapp }: Context, names: string[]): Module[] {
  return dapp.modules.filter(({ name }) => names.length === 0 || names.includes(name));
}

/** A section with nothing in it is left out. */
function describeModule(name: string, parts: Module[]): GtvInput {
  const section = (title: string, entriesOf: (part: Module) => [string, GtvInput][]) => {
    const entries = new Map(parts.flatMap(entriesOf));
    return entries.size > 0 && { [title]: entries };
  };
  return {
    name,
    ...section('entities', (part) => [...part.entities].map(([n, entity]) => [n, describeEntity(entity)])),
    ...section('structs', (part) => [...part.structs]),
    ...section('enums', (part) => [...part.enums]),
    ...section('operations', (part) =>
      [...part.operations].map(([mount, op]) => [
        op.name,
        { mount, parameters: describeFields(op.parameters) },
      ]),
    ),
    ...section('queries', (part) =>
      [...part.queries].map(([mount, query]) => [
        query.name,
        { mount, parameters: describeFields(query.parameters), type: query.result.structure },
      ]),
    ),
  };
}

/** Here any attribute can be changed that is not part of a key. */
function describeEntity({ mount, attributes, keys = [], indexes = [] }: Entity): GtvInput {
  return {
    mount,
    log: 0,
    attributes: describeFields(attributes).map((a) => ({ ...a, mutable: !keys.flat().includes(a.name) })),
    keys: keys.map((key) => ({ attributes: key })),
    indexes: indexes.map((index) => ({ attributes: index })),
  };
}
