import { type Entry, type Filled, isLiteral, type Problem } from '../../../shared/contract/console.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { type Callable, findCallable, type RellType, type Structure } from '../../../shared/rell.ts';
import { type Gtv, type GtvDict, isDict } from '../../postchain/gtv/value.ts';
import { formatLiteral } from '../../postchain/literal/format.ts';
import { parseLiteral } from '../../postchain/literal/parse.ts';
import type { Operation } from '../../postchain/transaction.ts';
import { EntryReader, entryOf, partType } from './entries.ts';

export class InvalidArgumentError extends LatchkeyError {
  override name = 'InvalidArgumentError';
}

export function problemsOf(call: Filled, structure: Structure): Problem[] {
  return read(call, structure).problems;
}

export function queryArguments(call: Filled, structure: Structure): GtvDict {
  const { callable, args } = readWhole(call, structure);
  const free = args.get('arguments');
  return callable.definition === null && isDict(free) ? free : Object.fromEntries(args);
}

export function operationOf(call: Filled, structure: Structure): Operation {
  const { callable, args } = readWhole(call, structure);
  const free = args.get('arguments');
  return {
    name: call.mount,
    args: callable.definition === null && Array.isArray(free) ? free : [...args.values()],
  };
}

/** Turns the entry at a place from a form's into a literal, or back. */
export function restate(call: Filled, [position = 0, ...within]: number[], structure: Structure): Entry {
  const parameter = findCallable(structure, call.kind, call.mount).parameters[position];
  let entry = parameter && call.entries.get(parameter.name);
  let type: RellType | undefined = parameter?.type;
  for (const part of within) {
    entry = Array.isArray(entry) ? entry[part] : undefined;
    type = type && partType(type, part, structure.structs);
  }
  if (entry === undefined || !type) throw changed(call);

  const reader = new EntryReader(structure.structs);
  const value = reader.read(entry, type, { at: [], field: '' });
  const [problem] = reader.problems;
  if (!problem)
    return isLiteral(entry) ? entryOf(value, type, structure.structs) : { literal: formatLiteral(value) };
  // The form can show where the faults in a literal are, so long as its outline fits.
  const outline = isLiteral(entry) && entryOf(parseLiteral(entry.literal), type, structure.structs);
  if (outline && !isLiteral(outline)) return outline;
  throw new InvalidArgumentError(
    [problem.field.replace(/^\./, ''), problem.message].filter(Boolean).join(': '),
  );
}

function readWhole(call: Filled, structure: Structure) {
  const { problems, ...whole } = read(call, structure);
  const [problem] = problems;
  if (problem) throw new InvalidArgumentError(`${call.mount}, ${problem.field}: ${problem.message}`);
  return whole;
}

function read(call: Filled, structure: Structure) {
  const callable = findCallable(structure, call.kind, call.mount);
  const reader = new EntryReader(structure.structs);
  const args = new Map<string, Gtv>();
  for (const [position, { name, type }] of callable.parameters.entries()) {
    const entry = call.entries.get(name);
    if (entry !== undefined) args.set(name, reader.read(entry, type, { at: [position], field: name }));
  }
  if (args.size < call.entries.size) throw changed(call);
  return { callable, args, problems: [...reader.problems, ...gaps(callable, args)] };
}

/** An operation's arguments go by position, so only the last ones can be left out. */
function gaps({ kind, parameters }: Callable, args: Map<string, Gtv>): Problem[] {
  const last = kind === 'query' ? -1 : parameters.findLastIndex(({ name }) => args.has(name));
  const message = "Only an operation's last arguments can be left out.";
  return parameters.flatMap(({ name }, i) =>
    i < last && !args.has(name) ? { at: [i], field: name, message } : [],
  );
}

function changed({ mount }: Filled): InvalidArgumentError {
  return new InvalidArgumentError(
    `${mount} has other parameters than this form, so the chain has been updated. Fill it in again.`,
  );
}
