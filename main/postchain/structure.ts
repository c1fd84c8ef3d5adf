import * as z from 'zod/mini';
import {
  type Callable,
  type CallKind,
  type RellField,
  type RellType,
  SIMPLE_TYPES,
  type Structure,
} from '../../shared/rell.ts';
import { truncated } from '../../shared/text.ts';
import type { ChainClient } from './client.ts';
import { QueryNotFoundError } from './errors.ts';
import { ABORT_EARLY, shortText } from './shapes.ts';

const field = z.object({ name: shortText, type: z.unknown() });
const callable = z.object({ mount: shortText, parameters: z.array(field), type: z.optional(z.unknown()) });
const record = z.object({ attributes: z.array(field) });
/** A section with nothing in it is left out. */
const section = <T>(entry: z.ZodMiniType<T>) => z._default(z.record(z.string(), entry), {});
const rellModule = z.object({
  queries: section(callable),
  operations: section(callable),
  structs: section(record),
  entities: section(record),
  objects: section(record),
  enums: section(z.object({ values: z.array(z.object({ name: shortText })) })),
});
const reply = z.object({ modules: z.record(z.string(), rellModule) });
type Modules = z.output<typeof reply>['modules'];

const composed = z.discriminatedUnion('type', [
  z.object({ type: z.literal(['nullable', 'list', 'set', 'virtual']), value: z.unknown() }),
  z.object({ type: z.literal('map'), key: z.unknown(), value: z.unknown() }),
  z.object({ type: z.literal('tuple'), fields: z.array(z.extend(field, { name: z.nullable(shortText) })) }),
  z.object({ type: z.literal('struct'), definition: shortText }),
]);

const listOf = (value: string) => ({ type: 'list', value });
/** Rell's own structs, which no module declares. */
const BUILT_IN = {
  gtx_operation: { name: 'text', args: listOf('gtv') },
  gtx_transaction_body: {
    blockchain_rid: 'byte_array',
    operations: listOf('gtx_operation'),
    signers: listOf('gtv'),
  },
  gtx_transaction: { body: 'gtx_transaction_body', signatures: listOf('gtv') },
};

/** A chain's queries, operations and their types. None where it runs no Rell, or one that lists them otherwise. */
export async function readStructure(client: ChainClient): Promise<Structure> {
  try {
    return structureOf(
      reply.safeParse(await client.query('rell.get_app_structure'), ABORT_EARLY).data?.modules ?? {},
    );
  } catch (error) {
    if (error instanceof QueryNotFoundError) return { callables: [], structs: new Map() };
    throw error;
  }
}

function structureOf(modules: Modules): Structure {
  const all = <T>(sectionOf: (module: Modules[string]) => Record<string, T>) =>
    Object.entries(modules).flatMap(([moduleName, module]) =>
      Object.entries(sectionOf(module)).map(
        ([name, entry]) => [truncated(moduleName ? `${moduleName}:${name}` : name), entry] as const,
      ),
    );
  const entities = new Map(all((module) => module.entities));
  const enums = new Map(all((module) => module.enums));
  const operations = all((module) => module.operations);
  const records = new Map([
    ...Object.entries(BUILT_IN).map(
      ([name, fields]) => [name, Object.entries(fields).map(([name, type]) => ({ name, type }))] as const,
    ),
    ...all((module) => module.structs).map(([name, { attributes }]) => [name, attributes] as const),
    ...[...entities, ...all((module) => module.objects)].map(
      ([name, { attributes }]) => [`struct<${name}>`, attributes] as const,
    ),
    ...operations.map(([name, { parameters }]) => [`struct<${name}>`, parameters] as const),
  ]);

  function named(name: string): RellType {
    const simple = SIMPLE_TYPES.find((kind) => kind === name);
    if (simple) return { kind: simple };
    const values = enums.get(name)?.values.map((value) => value.name);
    if (values) return { kind: 'enum', name, values };
    if (records.has(name)) return { kind: 'struct', name };
    const isEntity = entities.has(name) || name === 'transaction' || name === 'block';
    return { kind: isEntity ? 'entity' : 'opaque', name };
  }

  function typeOf(written: unknown): RellType {
    if (typeof written === 'string') return named(truncated(written));
    const type = composed.safeParse(written, ABORT_EARLY).data;
    switch (type?.type) {
      case 'nullable':
      case 'list':
      case 'set':
        return { kind: type.type, of: typeOf(type.value) };
      case 'map':
        return { kind: 'map', key: typeOf(type.key), value: typeOf(type.value) };
      case 'tuple':
        return { kind: 'tuple', fields: type.fields.map(typed) };
      case 'struct':
        return named(`struct<${type.definition}>`);
      default:
        return { kind: 'opaque', name: type?.type ?? 'unknown' };
    }
  }

  function typed<Name extends RellField['name']>({ name, type }: { name: Name; type: unknown }) {
    return { name, type: typeOf(type) };
  }

  const callablesOf = (kind: CallKind, entries: typeof operations) =>
    entries.map(
      ([definition, { mount, parameters, type }]): Callable => ({
        kind,
        mount,
        definition,
        parameters: parameters.map(typed),
        result: type === undefined ? null : typeOf(type),
      }),
    );
  const queries = all((module) => module.queries);
  return {
    callables: [...callablesOf('query', queries), ...callablesOf('operation', operations)].sort((a, b) =>
      a.mount.localeCompare(b.mount, 'en'),
    ),
    structs: new Map([...records].map(([name, fields]) => [name, fields.map(typed)])),
  };
}
