import { fromTypedHex, InvalidHexError } from '../../../shared/bytes.ts';
import { type Entry, type Filled, isLiteral, type Pasted } from '../../../shared/contract/console.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { AccountId, ChainRid } from '../../../shared/ids.ts';
import { mountName, mountPathOf } from '../../../shared/mount.ts';
import {
  type Callable,
  fieldsOf,
  findCallable,
  itemOf,
  type RellType,
  type Structs,
  type Structure,
} from '../../../shared/rell.ts';
import { type Gtv, isDict, sortedEntries } from '../../postchain/gtv/value.ts';
import { formatLiteral } from '../../postchain/literal/format.ts';
import { parseLiteral } from '../../postchain/literal/parse.ts';
import type { Shape } from '../../postchain/shapes.ts';
import { readChrLine } from './chr-line.ts';
import { entryOf } from './entries.ts';
import { UnreadableLineError } from './shell-words.ts';

/** Stands where chr would put it. It is no literal, so the form cannot be sent as it is. */
const PROVEN_TRANSACTION = '[the transaction of --iccf-tx]';

interface PasteContext {
  chainRid: ChainRid;
  structure: Structure;
  /** The mount name from which a relative name starts. */
  from: string;
}

/** The forms that a `chr` line fills. */
export function paste(text: string, { chainRid, structure, from }: PasteContext): Pasted {
  const { kind, name, args, options, ignored } = readChrLine(text);
  const callable = findCallable(structure, kind, mountName(name, mountPathOf(from)));
  const proofAt = kind === 'operation' && options.has('--iccf-tx') ? proofPosition(options, args) : undefined;
  const given = proofAt === undefined ? args : args.toSpliced(proofAt, 0, PROVEN_TRANSACTION);
  const { entries, surplus } = fill(callable, given, structure.structs);
  const calls: Filled[] = [{ kind, mount: callable.mount, entries }];
  if (surplus.length > 0) ignored.unshift(`${surplus.join(', ')}: ${callable.mount} has no such parameter.`);

  if (proofAt !== undefined) {
    ignored.unshift(
      `--iccf-tx: chr makes that transaction argument ${proofAt + 1}, and adds its proof. The Console does neither.`,
    );
  }
  const named = idIn(options.get('--blockchain-rid'), ChainRid);
  if (named && named !== chainRid) {
    ignored.unshift('--blockchain-rid: it names another chain than the one chosen here. Check the chain.');
  } else if (!named && options.has('--blockchain-rid')) {
    ignored.unshift(
      '--blockchain-rid: no RID is written out there, so it was not compared with the chosen one.',
    );
  }
  if (options.has('--ft-register-account')) {
    calls.push({ kind, mount: 'ft4.register_account', entries: new Map() });
  }
  const account = idIn(options.get('--ft-account-id'), AccountId);
  if (options.has('--ft-account-id') && !account)
    ignored.push(
      '--ft-account-id: no account id is written out there. Choose the account under “Add auth for”.',
    );
  if (options.has('--evm-auth')) ignored.push('The address of --evm-auth: the wallet chooses the key.');
  const asksForAuth = account || options.has('--ft-auth') || options.has('--evm-auth');
  return { calls, auth: asksForAuth ? { account } : null, ignored };
}

/** Null for a variable or a placeholder. */
function idIn<Id>(word: string | undefined, id: Shape<Id>): Id | null {
  try {
    const parsed = word ? id.safeParse(fromTypedHex(word.replace(/^x/i, ''))) : undefined;
    return parsed?.success ? parsed.data : null;
  } catch (error) {
    if (error instanceof InvalidHexError) return null;
    throw error;
  }
}

function proofPosition(options: Map<string, string>, args: string[]): number {
  const written = options.get('--iccf-arg-pos') ?? '0';
  if (/^\d+$/.test(written) && Number(written) <= args.length) return Number(written);
  throw new UnreadableLineError(
    `--iccf-arg-pos decides which argument is which, so write it out as a number from 0 to ${args.length}.`,
  );
}

export function fill({ kind, definition, parameters }: Callable, args: string[], structs: Structs) {
  const given =
    kind === 'query'
      ? namedArguments(args)
      : args.map((word, i) => [parameters[i]?.name ?? `Argument ${i + 1}`, word] as const);
  if (definition === null) {
    const free = (word: string) => wordEntry(word, { kind: 'gtv' }, structs);
    const items = given.map(([name, word]) => (kind === 'query' ? [name, free(word)] : free(word)));
    return { entries: new Map([['arguments', items]]), surplus: [] };
  }

  const entries = new Map<string, Entry>();
  const surplus: string[] = [];
  for (const [name, word] of given) {
    const parameter = parameters.find((each) => each.name === name);
    if (parameter) entries.set(name, wordEntry(word, parameter.type, structs));
    else surplus.push(name);
  }
  return { entries, surplus };
}

/** A query takes `name=value` words, or one dict. */
function namedArguments(args: string[]): (readonly [string, string])[] {
  const whole = args.length === 1 && args[0]?.startsWith('[') ? parseLiteral(args[0]) : undefined;
  if (isDict(whole)) return sortedEntries(whole).map(([name, value]) => [name, formatLiteral(value)]);
  return args.map((word, i) => {
    const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(word) ?? [];
    if (name) return [name, value];
    throw new UnreadableLineError(
      `A query's arguments are written name=value, and argument ${i + 1} is not.`,
    );
  });
}

/** chr takes a word as a literal if it is one, and as text if not. Here the parameter's type helps decide. */
function wordEntry(word: string, type: RellType, structs: Structs): Entry {
  const plain = type.kind === 'nullable' ? type.of : type;
  const hexItems = itemOf(plain)?.kind === 'byte_array' && /^\[([\w\s,]*\w)\s*\]$/.exec(word)?.[1];
  if (hexItems)
    return hexItems.split(',').map((item) => wordEntry(item.trim(), { kind: 'byte_array' }, structs));
  const value = literalIn(word);
  const entry = value === undefined ? { literal: word } : entryOf(value, type, structs);
  if (!isLiteral(entry) || itemOf(plain) || fieldsOf(plain, structs)) return entry;
  // A shell takes the quotes off x"0A".
  if (plain.kind === 'byte_array') return word.replace(/^x(?=[0-9a-f]*$)/i, '');
  // A broken list is not meant as text.
  return plain.kind === 'gtv' && !word.startsWith('[') ? formatLiteral(word) : word;
}

function literalIn(word: string): Gtv | undefined {
  try {
    return parseLiteral(word);
  } catch (error) {
    if (error instanceof LatchkeyError) return undefined;
    throw error;
  }
}
