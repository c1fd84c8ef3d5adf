import type { Gtv } from '../../postchain/gtv/value.ts';
import { at, ensure, fail } from '../dapp/errors.ts';
import { fromGtv, gtv, integer, list, text } from '../dapp/types.ts';

const MAX_DEPTH = 2;

const COMPARISONS = new Map<string, (actual: number, bound: number) => boolean>([
  ['lt', (actual, bound) => actual < bound],
  ['le', (actual, bound) => actual <= bound],
  ['eq', (actual, bound) => actual === bound],
  ['ge', (actual, bound) => actual >= bound],
  ['gt', (actual, bound) => actual > bound],
]);

/** Each is asked for only when a rule names it: a query cannot know the first two. */
export type Variables = Record<'block_height' | 'block_time' | 'op_count', () => number>;

function split(rule: Gtv) {
  const parts = fromGtv(list(gtv), rule);
  ensure(parts.length <= 3);
  return { left: at(parts, 0), operator: fromGtv(text, at(parts, 1)), right: at(parts, 2) };
}

/** A new descriptor's rules are checked for their outline only. It may have expired, or name no variable. */
export function checkRulesShape(rules: Gtv, depth = 0): void {
  ensure(depth <= MAX_DEPTH, 'too many rules');
  if (rules === null) return;
  const { left, operator, right } = split(rules);
  if (operator === 'and') for (const side of [left, right]) checkRulesShape(side, depth + 1);
}

export function rulesHold(rules: Gtv, variables: Variables): boolean {
  if (rules === null) return true;
  const { left, operator, right } = split(rules);
  if (operator === 'and') return rulesHold(left, variables) && rulesHold(right, variables);
  const name = fromGtv(text, left);
  const variable = new Map(Object.entries(variables)).get(name) ?? unknown('rule_variable', name);
  const compare = COMPARISONS.get(operator) ?? unknown('rule_operator', operator);
  return compare(variable(), fromGtv(integer, right));
}

function unknown(enumeration: string, name: string): never {
  return fail(`Enum '${enumeration}' has no value '${name}'`);
}
