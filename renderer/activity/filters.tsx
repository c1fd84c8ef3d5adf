import { type SyntheticEvent, useState } from 'react';
import type { Asset } from '../../shared/assets.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { AssetId } from '../../shared/ids.ts';
import { assetOption } from '../ui/asset.tsx';
import { type Option, Select } from '../ui/choice.tsx';
import { Field } from '../ui/field.tsx';
import { type DateRange, HALF_TYPED, isUnfinished } from './days.ts';

export interface Filters extends DateRange {
  direction: 'in' | 'out' | null;
  assetId: AssetId | null;
}

export const NO_FILTERS: Filters = { direction: null, assetId: null, first: '', last: '' };

const DIRECTIONS: Option<Filters['direction']>[] = [
  { id: 'any', value: null, text: 'In and out' },
  { id: 'in', value: 'in', text: 'Received' },
  { id: 'out', value: 'out', text: 'Sent' },
];
export const ALL_ACCOUNTS: Option<AccountView | undefined> = {
  id: 'all',
  value: undefined,
  text: 'All accounts',
};
const ANY_ASSET: Option<null> = { id: 'any', value: null, text: 'All assets' };

interface Props {
  filters: Filters;
  assets: Asset[];
  /** A chart is of one asset, in and out. */
  forChart: boolean;
  onChange: (changes: Partial<Filters>) => void;
}

export function FilterFields({ filters, assets, forChart, onChange }: Props) {
  return (
    <div className="columns">
      {!forChart && (
        <Select
          label="Direction"
          options={DIRECTIONS}
          chosen={filters.direction ?? 'any'}
          onChange={(direction) => onChange({ direction })}
        />
      )}
      <Select
        label="Asset"
        options={[...(forChart ? [] : [ANY_ASSET]), ...assets.map(assetOption)]}
        chosen={filters.assetId ?? 'any'}
        onChange={(assetId) => onChange({ assetId })}
      />
      <DateRangeFields days={filters} onChange={onChange} />
    </div>
  );
}

export function DateRangeFields({
  days,
  onChange,
}: {
  days: DateRange;
  onChange: (changes: Partial<DateRange>) => void;
}) {
  return (
    <>
      <DayField label="First day" day={days.first} onChange={(first) => onChange({ first })} />
      <DayField label="Last day" day={days.last} onChange={(last) => onChange({ last })} />
    </>
  );
}

function DayField({ label, day, onChange }: { label: string; day: string; onChange: (day: string) => void }) {
  const [isTyping, setTyping] = useState(false);
  // No change is reported while the value stays empty.
  function noteParts({ target }: SyntheticEvent) {
    if (target instanceof HTMLInputElement && target.value === '')
      onChange(target.validity.badInput ? HALF_TYPED : '');
  }
  return (
    <Field
      type="date"
      label={label}
      value={day === HALF_TYPED ? '' : day}
      error={isUnfinished(day) && !isTyping ? 'Finish this date, or clear it.' : undefined}
      onChange={onChange}
      onKeyUp={noteParts}
      onBlur={noteParts}
      onFocusChange={setTyping}
    />
  );
}
