import { type Gtv, type GtvDict, isDict } from '../../postchain/gtv/value.ts';
import { ensure } from './errors.ts';
import { type Strictness, type Type, TypeMismatch, type ValueOf, wrongKind } from './types.ts';

/** Named types in order: a struct's fields, an entity's attributes, or parameters. */
export type Fields = Record<string, Type<unknown>>;
export type Values<F extends Fields> = { [Name in keyof F]: ValueOf<F[Name]> };

type FieldReader = (name: string, position: number) => Gtv | undefined;

/** Reads each field from wherever the source finds it. `label` says which one a mismatch was in. */
export function readFields<F extends Fields>(
  fields: F,
  source: FieldReader,
  strictness: Strictness,
  label: string,
): Values<F>;
export function readFields(fields: Fields, source: FieldReader, strictness: Strictness, label: string) {
  const values: Record<string, unknown> = {};
  Object.entries(fields).forEach(([name, type], position) => {
    const value = source(name, position);
    try {
      values[name] = value === undefined ? type.fallback : type.read(value, strictness);
    } catch (error) {
      throw error instanceof TypeMismatch ? new TypeMismatch(error.fault, label + name) : error;
    }
  });
  return values;
}

export function describeFields(fields: Fields) {
  return Object.entries(fields).map(([name, type]) => ({ name, type: type.structure }));
}

function missingIn(dict: GtvDict, fields: Fields): string[] {
  const required = Object.entries(fields).filter(([, type]) => type.fallback === undefined);
  return required.map(([name]) => name).filter((name) => !Object.hasOwn(dict, name));
}

function unknownIn(dict: GtvDict, fields: Fields): string[] {
  return Object.keys(dict).filter((name) => !Object.hasOwn(fields, name));
}

/** Only the last fields can be left out, and only those that have a default. */
function fits(values: Gtv[], fields: Fields): boolean {
  const types = Object.values(fields);
  return values.length <= types.length && types.slice(values.length).every((t) => t.fallback !== undefined);
}

export function struct<F extends Fields>(name: string, fields: F): Type<Values<F>> {
  const label = `attribute: ${name}.`;
  const refuse = (fault: string) => {
    throw new TypeMismatch(fault);
  };
  return {
    name,
    structure: name,
    read(value, strictness) {
      if (strictness === 'lenient' && isDict(value)) {
        const [[unknown], [missing]] = [unknownIn(value, fields), missingIn(value, fields)];
        if (missing) refuse(`Key missing in Gtv dictionary: field '${name}.${missing}'`);
        if (unknown !== undefined) refuse(`Wrong key in Gtv dictionary for type '${name}': '${unknown}'`);
        return readFields(fields, (field) => value[field], strictness, label);
      }
      if (!Array.isArray(value)) return wrongKind(name, 'ARRAY', value);
      if (!fits(value, fields)) {
        const size = Object.keys(fields).length;
        refuse(`Wrong Gtv array size for struct '${name}': ${value.length} instead of ${size}`);
      }
      return readFields(fields, (_, position) => value[position], strictness, label);
    },
  };
}

export function tuple<F extends Fields>(fields: F): Type<Values<F>> {
  const name = Object.entries(fields).map(([field, type]) => `${field}:${type.name}`);
  return { ...struct(`(${name})`, fields), structure: { type: 'tuple', fields: describeFields(fields) } };
}

export function operationArguments<F extends Fields>(parameters: F, args: Gtv[]): Values<F> {
  const count = Object.keys(parameters).length;
  ensure(fits(args, parameters), `Wrong argument count: ${args.length} instead of ${count}`);
  return readFields(parameters, (_, position) => args[position], 'strict', 'parameter: ');
}

export function queryArguments<F extends Fields>(parameters: F, args: GtvDict): Values<F> {
  const [unknown, missing] = [unknownIn(args, parameters), missingIn(args, parameters)];
  ensure(unknown.length === 0, `Invalid argument(s): ${unknown.join(', ')}`);
  ensure(missing.length === 0, `Missing argument(s): ${missing.join(', ')}`);
  return readFields(parameters, (name) => args[name], 'lenient', 'parameter: ');
}
