import { type PointerEvent, useState } from 'react';
import { formatAmount } from '../../shared/amount.ts';
import { type Asset, formatBalance } from '../../shared/assets.ts';
import type { BalancePoint, Period } from '../../shared/contract/activity.ts';
import type { AccountRef } from '../../shared/contract/call.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { useApiQuery } from '../api/hooks.ts';
import { Amount } from '../ui/amount.tsx';
import { Disclosure } from '../ui/notice.tsx';

/** The drawing's own units. It is stretched to its box, and its labels lie outside it. */
const SIZE = 1000;

export function BalanceChart({
  account,
  asset,
  period,
}: {
  account: AccountRef;
  asset: Asset;
  period: Period;
}) {
  const points = useApiQuery('activity.curve', { account, assetId: asset.id, period });
  const [pointed, setPointed] = useState<number | null>(null);
  const [first, last] = [points[0], points.at(-1)];
  if (!first || !last)
    return <p className="card padded muted">The account had not held this asset by then.</p>;

  const balances = points.map(({ balance }) => balance).sort((a, b) => Number(a - b));
  const [lowest = 0n, highest = 0n] = [balances[0], balances.at(-1)];
  const top = roundedUp(highest);
  const bottom = lowest < 0n ? lowest : 0n;
  const span = last.timestamp - first.timestamp;
  const x = (time: number) => (span === 0 ? SIZE : ((time - first.timestamp) / span) * SIZE);
  const y = (balance: bigint) => Number(((top - balance) * BigInt(SIZE)) / (top - bottom));
  const line = `M0 ${y(first.balance)}${points.map(({ timestamp, balance }) => `H${x(timestamp).toFixed(1)}V${y(balance)}`).join('')}`;

  const time = pointed === null ? last.timestamp : first.timestamp + pointed * span;
  const { balance } = points.findLast(({ timestamp }) => timestamp <= time) ?? first;
  const inWords = (amount: bigint) => visible(formatBalance({ asset, amount }));
  function point({ clientX, currentTarget }: PointerEvent) {
    const { left, width } = currentTarget.getBoundingClientRect();
    setPointed(Math.min(Math.max((clientX - left) / width, 0), 1));
  }

  return (
    <figure className="card padded stack chart">
      <figcaption>
        <Amount amount={balance} asset={asset} /> <span className="small">{formatTime(time)}</span>
      </figcaption>
      <div className="plot">
        <div aria-hidden className="small scale">
          {[top, (top + bottom) / 2n, bottom]
            .map((amount, i) => [i, formatAmount(amount, asset.decimals)])
            .map(([i, text]) => (
              <span key={i}>{text}</span>
            ))}
        </div>
        <svg
          role="img"
          aria-label={`The balance went from ${inWords(first.balance)} on ${formatTime(first.timestamp)} to ${inWords(last.balance)} on ${formatTime(last.timestamp)}. The highest shown is ${inWords(highest)}.`}
          viewBox={`0 0 ${SIZE} ${SIZE}`}
          preserveAspectRatio="none"
          onPointerMove={point}
          onPointerLeave={() => setPointed(null)}
        >
          <path className="grid" d={[0, SIZE / 2, SIZE].map((level) => `M0 ${level}H${SIZE}`).join('')} />
          <path className="area" d={`${line}V${y(0n)}H0Z`} />
          <path className="line" d={line} />
          {pointed !== null && <path className="cursor" d={`M${x(time)} 0V${SIZE}`} />}
        </svg>
        <div aria-hidden className="small times">
          <span>{formatTime(first.timestamp)}</span>
          <span>{formatTime(last.timestamp)}</span>
        </div>
      </div>
      <Disclosure title="The same as a table">
        <BalanceTable points={points} asset={asset} />
      </Disclosure>
    </figure>
  );
}

function BalanceTable({ points, asset }: { points: BalancePoint[]; asset: Asset }) {
  return (
    <table className="table">
      <thead>
        <tr>
          <th>Time</th>
          <th className="numeric">Balance</th>
        </tr>
      </thead>
      <tbody>
        {[...points.entries()].map(([position, { timestamp, balance }]) => (
          <tr key={position}>
            <td>{formatTime(timestamp)}</td>
            <td className="numeric">
              <Amount amount={balance} asset={asset} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** A round figure at or above the amount, whose half is round too. */
function roundedUp(amount: bigint): bigint {
  const unit = 10n ** BigInt(Math.max(String(amount).length - 2, 0));
  return (
    ([2n, 4n, 6n, 8n, 10n, 12n, 16n, 20n, 30n, 40n, 50n, 60n, 80n].find((step) => step * unit >= amount) ??
      100n) * unit
  );
}
