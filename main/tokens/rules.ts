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
