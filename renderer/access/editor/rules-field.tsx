import { Plus, X } from 'lucide-react';
import { useState } from 'react';
import type { Rule } from '../../../shared/descriptors.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { optionsOf, Select } from '../../ui/choice.tsx';
import { DAY } from '../../ui/durations.ts';
import { Field } from '../../ui/field.tsx';
import { type RuleEntry, ruleEntry } from './form-values.ts';

const VARIABLES = optionsOf<Rule['variable']>(
  ['block_time', 'Time'],
  ['op_count', 'Uses'],
  ['block_height', 'Block'],
);
const BOUNDS = optionsOf<Rule['operator']>(
  ['le', 'until (≤)'],
  ['lt', 'before (<)'],
  ['ge', 'from (≥)'],
  ['gt', 'after (>)'],
  ['eq', 'only at (=)'],
);
/** A chain takes no other operator for a count. */
const COUNTS = optionsOf<Rule['operator']>(['le', 'at most (≤)'], ['lt', 'fewer than (<)']);
const VALUES = { block_time: 'Date and time', op_count: 'Number of uses', block_height: 'Block number' };

interface Props {
  rules: RuleEntry[];
  onChange: (rules: RuleEntry[]) => void;
  max: number;
  /** Of the chain's next block. */
  height: number;
}

export function RulesField({ rules, onChange, max, height }: Props) {
  const [atStart] = useState(rules);
  const fresh = (variable: Rule['variable']) =>
    ruleEntry(
      variable,
      'le',
      { block_time: Date.now() + DAY, op_count: 10, block_height: height + 1000 }[variable],
    );
  return (
    <div className="stack tight">
      {rules.map((rule, i) => (
        <fieldset key={rule.id} aria-label={`Limit ${i + 1}`} className="editor-row rule">
          <Select
            label={i === 0 ? 'Limit' : 'and'}
            autoFocus={!atStart.some(({ id }) => id === rule.id)}
            options={VARIABLES}
            chosen={rule.variable}
            onChange={(variable) => onChange(rules.with(i, { ...fresh(variable), id: rule.id }))}
          />
          <Select
            hideLabel
            label="Comparison"
            options={rule.variable === 'op_count' ? COUNTS : BOUNDS}
            chosen={rule.operator}
            onChange={(operator) => onChange(rules.with(i, { ...rule, operator }))}
          />
          <Field
            label={VALUES[rule.variable]}
            type={rule.variable === 'block_time' ? 'datetime-local' : 'text'}
            value={rule.typed}
            onChange={(typed) => onChange(rules.with(i, { ...rule, typed }))}
          />
          <IconButton
            icon={X}
            label={`Remove limit ${i + 1}`}
            onPress={() => onChange(rules.toSpliced(i, 1))}
          />
        </fieldset>
      ))}
      <div className="inline under-rows">
        <Button
          variant="quiet"
          icon={Plus}
          isDisabled={rules.length >= max}
          onPress={() => onChange([...rules, fresh('block_time')])}
        >
          Add a limit
        </Button>
        <span className="small">
          {rules.length === 0
            ? 'With none, it lasts until it is removed.'
            : `All must hold. The chain takes up to ${max}.`}
        </span>
      </div>
    </div>
  );
}
