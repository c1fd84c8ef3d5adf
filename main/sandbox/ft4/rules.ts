import type { Gtv } from '../../postchain/gtv/value.ts';
import { at, ensure, fail } from '../dapp/errors.ts';
import type { Context } from '../dapp/module.ts';
import { fromGtv, gtv, integer, list, text } from '../dapp/types.ts';
import { settingsOf } from './settings.ts';

const OPERATORS = ['lt', 'le', 'eq', 'ge', 'gt'] as const;
const VARIABLES = ['block_height', 'block_time', 'op_count'] as const;

interface Rule {
  operator: (typeof OPERATORS)[number];
  variable: (typeof VARIABLES)[number];
  value: number;
}

/** Rules are pending until every lower bound is reached, and expired if they fail after that. */
export function stateOfRules(context: Context, rules: Gtv, uses: number): 'pending' | 'usable' | 'expired' {
  const now = { block_height: context.height, block_time: context.time, op_count: uses + 1 };
  const broken = parse(rules).filter((rule) => !holds(rule, now[rule.variable]));
  if (broken.length === 0) return 'usable';
  const isAhead = ({ operator, variable, value }: Rule) =>
    operator === 'gt' || operator === 'ge' || (operator === 'eq' && now[variable] < value);
  return broken.some(isAhead) ? 'pending' : 'expired';
}

export function checkNewRules(context: Context, rules: Gtv): void {
  const parsed = parse(rules);
  ensure(parsed.length <= settingsOf(context).descriptors.max_rules, 'INVALID RULES: Too many rules');
  for (const { operator, variable, value } of parsed) {
    const invalid = `INVALID RULE: rule variable ${variable} must be`;
    if (variable !== 'op_count') ensure(value >= 0, `${invalid} a positive integer`);
    else if (operator === 'lt') ensure(value > 1, `${invalid} a positive value greater than 1`);
    else if (operator === 'le') ensure(value > 0, `${invalid} a positive value`);
    else fail(`${invalid} lt or le`);
  }
  ensure(stateOfRules(context, rules, 0) !== 'expired', 'EXPIRED: Active and invalid rules detected');
}

function holds({ operator, value }: Rule, actual: number): boolean {
  return {
    lt: actual < value,
    le: actual <= value,
    eq: actual === value,
    ge: actual >= value,
    gt: actual > value,
  }[operator];
}

function parse(rules: Gtv): Rule[] {
  if (rules === null) return [];
  const parts = fromGtv(list(gtv), rules);
  return fromGtv(text, at(parts, 0)) === 'and' ? parts.slice(1).map(parseRule) : [parseRule(parts)];
}

function parseRule(rule: Gtv): Rule {
  const parts = fromGtv(list(gtv), rule);
  const [operator, variable] = [fromGtv(text, at(parts, 0)), fromGtv(text, at(parts, 1))];
  const unknown = 'INVALID RULE: Unknown rule';
  return {
    operator: OPERATORS.find((known) => known === operator) ?? fail(`${unknown} operator ${operator}`),
    variable: VARIABLES.find((known) => known === variable) ?? fail(`${unknown} variable ${variable}`),
    value: fromGtv(integer, at(parts, 2)),
  };
}
