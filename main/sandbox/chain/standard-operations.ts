import type { Gtv } from '../../postchain/gtv/value.ts';
import { ensure } from '../dapp/errors.ts';
import type { OperationDefinition } from '../dapp/module.ts';
import { integer, kindOf, nullable } from '../dapp/types.ts';

const MAX_NOP_SIZE = 64;

/** Every chain has these, and no app structure lists them. A transaction may hold each once. */
export const standardOperations = new Map<string, Pick<OperationDefinition, 'prepare'>>([
  ['nop', { prepare: nop }],
  ['timeb', { prepare: timeb }],
]);

function nop([salt = null, ...rest]: Gtv[]) {
  ensure(rest.length === 0, 'expected not more than one argument');
  if (typeof salt === 'string' || salt instanceof Uint8Array) {
    const type = typeof salt === 'string' ? 'GtvString' : 'GtvByteArray';
    ensure(
      salt.length <= MAX_NOP_SIZE,
      `Argument of type: ${type} too big. Max: ${MAX_NOP_SIZE} chains but was ${salt.length} (operation: nop) `,
    );
  } else {
    const kind = kindOf(salt);
    ensure(
      kind === 'NULL' || kind === 'INTEGER',
      `Argument of type: ${kind} not allowed for operation: nop.`,
    );
  }
  return () => {};
}

function timeb(args: Gtv[]) {
  ensure(args.length === 2, 'expected 2 args');
  const from = integer.read(args[0] ?? null, 'strict');
  const until = nullable(integer).read(args[1] ?? null, 'strict') ?? Number.POSITIVE_INFINITY;
  ensure(from <= until, 'expected arg1 < arg0');
  return ({ time }: { time: number }) => ensure(from <= time && time <= until, 'Operation failed');
}
