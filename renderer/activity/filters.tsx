import type { Asset } from '../../shared/assets.ts';
import type { Period } from '../../shared/contract/activity.ts';
import type { AssetId } from '../../shared/ids.ts';
import { assetOption } from '../ui/asset.tsx';
import { type Option, Select } from '../ui/choice.tsx';
import { Field } from '../ui/field.tsx';

/** Days of this computer's calendar, as a date field gives them. An empty one leaves its end open. */
export interface DateRange {
  first: string;
  last: string;
}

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
const ANY_ASSET: Option<null> = { id: 'any', value: null, text: 'All assets' };

export function periodOf({ first, last }: DateRange): Period {
  const time = (text: string) => (Number.isNaN(Date.parse(text)) ? null : Date.parse(text));
  return {
    from: first ? time(`${first}T00:00:00`) : null,
    until: last ? time(`${last}T23:59:59.999`) : null,
  };
}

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
      <Field type="date" label="First day" value={days.first} onChange={(first) => onChange({ first })} />
      <Field type="date" label="Last day" value={days.last} onChange={(last) => onChange({ last })} />
    </>
  );
}
