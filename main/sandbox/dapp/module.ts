import { mountName, mountPathOf, mountPrefix } from '../../../shared/mount.ts';
import type { Gtv, GtvDict, GtvInput } from '../../postchain/gtv/value.ts';
import type { Operation } from '../../postchain/transaction.ts';
import type { NodeContext } from '../chain/definition.ts';
import { withErrorContext } from './errors.ts';
import {
  describeFields,
  type Fields,
  operationArguments,
  queryArguments,
  struct,
  type Values,
} from './records.ts';
import type { Entity, Tables } from './tables.ts';
import { enumeration, type Type } from './types.ts';

export interface Dapp {
  modules: Module[];
  /** By module name, as in a chain's configuration. */
  moduleArgs: GtvDict;
}

/** What a query sees of its chain. */
export interface Context {
  dapp: Dapp;
  db: Tables;
  network: NodeContext;
  chainRid: Uint8Array;
  /** Chain time: that of the last finished block, however long ago it was. */
  time: number;
  /** The height of the block that is being built, or that comes next. */
  height: number;
  /** The Merkle hash, in the chain's version. */
  hash(value: GtvInput): Uint8Array;
}

export interface OperationContext extends Context {
  txRid: Uint8Array;
  signers: Uint8Array[];
  operations: Operation[];
  /** The running operation, and its place among them. */
  operation: Operation;
  index: number;
}

export interface OperationDefinition {
  name: string;
  parameters: Fields;
  /** Checks the arguments, which a node does when the transaction is posted. What it returns runs in the block. */
  prepare(args: Gtv[]): (context: OperationContext) => void;
}

export interface QueryDefinition {
  name: string;
  parameters: Fields;
  result: Type<unknown>;
  run(context: Context, args: GtvDict): GtvInput;
}

/** A definition's name, with its `@mount` if it has one. */
type DefinitionName = string | { name: string; mount: string };

/** A Rell module, written in TypeScript. One that has several files or namespaces is several of these. */
export class Module {
  readonly name: string;
  #mount: string;
  /** The namespaces around its definitions, each with a dot after it. */
  #namespaces = '';
  /** These two are by mount name. */
  readonly operations = new Map<string, OperationDefinition>();
  readonly queries = new Map<string, QueryDefinition>();
  readonly entities = new Map<string, Entity>();
  readonly structs = new Map<string, GtvInput>();
  readonly enums = new Map<string, GtvInput>();
  /** Checks the module's arguments, and gives them with their defaults filled in. */
  readArguments: ((dapp: Dapp) => GtvInput) | undefined;

  constructor(name: string, mount = '') {
    this.name = name;
    this.#mount = mountPrefix(mount, { context: '', name: mountPathOf(name).name });
  }

  /** A further part of this module, which a dapp lists beside it. */
  namespace(name: string, mount = `.${name}`): Module {
    const part = new Module(this.name);
    part.#mount = mountPrefix(mount, { context: this.#mount, name });
    part.#namespaces = `${this.#qualified(name)}.`;
    return part;
  }

  mountName(named: DefinitionName): string {
    const { name, mount } = typeof named === 'string' ? { name: named, mount: `.${named}` } : named;
    return mountName(mount, { context: this.#mount, name });
  }

  #qualified(named: DefinitionName): string {
    return this.#namespaces + (typeof named === 'string' ? named : named.name);
  }

  operation<F extends Fields>(
    named: DefinitionName,
    parameters: F,
    run: (context: OperationContext, args: Values<F>) => unknown,
  ): void {
    const name = this.#qualified(named);
    const place = `Operation '${this.name}:${name}' failed`;
    const prepare = (given: Gtv[]) => {
      const args = withErrorContext(place, () => operationArguments(parameters, given));
      return (context: OperationContext) => void withErrorContext(place, () => run(context, args));
    };
    this.operations.set(this.mountName(named), { name, parameters, prepare });
  }

  query<F extends Fields, T extends GtvInput>(
    named: DefinitionName,
    parameters: F,
    result: Type<T>,
    answer: (context: Context, args: Values<F>) => NoInfer<T>,
  ): void {
    const mount = this.mountName(named);
    const run = (context: Context, args: GtvDict) =>
      withErrorContext(`Query '${mount}' failed`, () => answer(context, queryArguments(parameters, args)));
    this.queries.set(mount, { name: this.#qualified(named), parameters, result, run });
  }

  entity<F extends Fields>(
    named: DefinitionName,
    attributes: F,
    lookups: Partial<Record<'keys' | 'indexes', (keyof F & string)[][]>> = {},
  ): Entity<F> {
    const entity = { mount: this.mountName(named), attributes, ...lookups };
    this.entities.set(this.#qualified(named), entity);
    return entity;
  }

  struct<F extends Fields>(own: string, fields: F): Type<Values<F>> {
    const name = this.#qualified(own);
    this.structs.set(name, { attributes: describeFields(fields).map((field) => ({ ...field, mutable: 0 })) });
    return struct(`${this.name}:${name}`, fields);
  }

  enum<const T extends string>(own: string, values: T[]): Type<T> {
    const name = this.#qualified(own);
    this.enums.set(name, { values: values.map((value) => ({ name: value })) });
    return enumeration(`${this.name}:${name}`, values);
  }

  /** Declares the module's arguments. `settle` makes of them, once a dapp, what the module works with. */
  arguments<T extends GtvInput, Settings>(
    type: Type<T>,
    settle: (args: T) => Settings,
  ): (context: Pick<Context, 'dapp'>) => Settings {
    const read = (dapp: Dapp) => type.read(dapp.moduleArgs[this.name] ?? {}, 'lenient');
    const settled = new WeakMap<Dapp, Settings>();
    const settingsOf = ({ dapp }: Pick<Context, 'dapp'>) => {
      const settings =
        settled.get(dapp) ?? withErrorContext(`Arguments of ${this.name}`, () => settle(read(dapp)));
      settled.set(dapp, settings);
      return settings;
    };
    this.readArguments = (dapp) => {
      settingsOf({ dapp });
      return read(dapp);
    };
    return settingsOf;
  }
}

/** Rell's `@extendable`: a list to which modules add. A dapp sees what its own modules added, in their order. */
export class ExtensionPoint<T> {
  readonly #added = new WeakMap<Module, T[]>();

  extend(module: Module, extension: T): void {
    this.#added.set(module, [...(this.#added.get(module) ?? []), extension]);
  }

  of({ dapp }: Context): T[] {
    return dapp.modules.flatMap((module) => this.#added.get(module) ?? []);
  }
}
