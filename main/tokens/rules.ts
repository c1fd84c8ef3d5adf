import type { Span } from '../../shared/contract/access.ts';
import type { Rule } from '../../shared/descriptors.ts';

/** What the next transaction will meet. A chain's "now" is the time of its last block, however old. */
export interface ChainMoment {
  time: number;
  /** The height of the block to be built. */
  height: number;
}

export type RuleState = 'usable' | 'not yet active' | 'expired';

export function momentAfter(lastBlock: { timestamp: number; height: number }): ChainMoment {
  return { time: lastBlock.timestamp, height: lastBlock.height + 1 };
}

/** How a descriptor stands that has been used `counter` times. */
export function ruleState(rules: Rule[], moment: ChainMoment, counter: number): RuleState {
  const values = { block_time: moment.time, block_height: moment.height, op_count: counter + 1 };
  const broken = rules.filter((rule) => !holds(rule, BigInt(values[rule.variable])));
  if (broken.length === 0) return 'usable';
  const liesAhead = ({ variable, operator, value }: Rule) =>
    variable !== 'op_count' &&
    (operator === 'gt' || operator === 'ge' || (operator === 'eq' && values[variable] < value));
  return broken.some(liesAhead) ? 'not yet active' : 'expired';
}

/** The values of one variable that meet all the rules on it. If `from` is past `until`, there are none. */
export function spanOf(rules: Rule[], variable: Rule['variable']): Span {
  const span: Span = { from: null, until: null };
  for (const { operator, value } of rules.filter((rule) => rule.variable === variable)) {
    const from = { lt: null, le: null, eq: value, ge: value, gt: value + 1n }[operator];
    const until = { lt: value - 1n, le: value, eq: value, ge: null, gt: null }[operator];
    if (from !== null && from >= (span.from ?? from)) span.from = from;
    if (until !== null && until <= (span.until ?? until)) span.until = until;
  }
  return span;
}

function holds({ operator, value }: Rule, actual: bigint): boolean {
  switch (operator) {
    case 'lt':
      return actual < value;
    case 'le':
      return actual <= value;
    case 'eq':
      return actual === value;
    case 'ge':
      return actual >= value;
    case 'gt':
      return actual > value;
  }
}
