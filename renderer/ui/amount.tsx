import './values.css';
import { formatAmount } from '../../shared/amount.ts';
import { type Balance, symbolOf } from '../../shared/assets.ts';
import { visible } from '../../shared/text.ts';

const SIGNS = { in: '+', out: '−' };

export function Amount({ amount, asset, direction }: Balance & { direction?: 'in' | 'out' }) {
  return (
    <span className={`amount ${direction ?? ''}`}>
      {direction && SIGNS[direction]}
      {formatAmount(amount, asset.decimals)} <bdi>{visible(symbolOf(asset))}</bdi>
    </span>
  );
}
