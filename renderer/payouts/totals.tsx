import { Fragment } from 'react';
import type { Balance } from '../../shared/assets.ts';
import { Amount } from '../ui/amount.tsx';

export function Totals({ totals }: { totals: Balance[] }) {
  return totals.map((total, i) => (
    <Fragment key={total.asset.id}>
      {i > 0 && ' · '}
      <Amount {...total} />
    </Fragment>
  ));
}
