import type { Asset } from '../../../shared/assets.ts';
import type { PayoutRow } from '../../../shared/contract/payouts.ts';
import type { PayrollChange } from '../../../shared/contract/payrolls.ts';
import type { AccountId } from '../../../shared/ids.ts';
import { folded } from '../sheets/cells.ts';

type Row = Pick<PayoutRow, 'label' | 'payment'>;

/** All that a run pays one recipient in one asset. */
interface Share {
  to: AccountId;
  asset: Asset;
  label: string | null;
  amount: bigint;
  memos: Set<string | null>;
}

/**
 * How a run differs from the last, whatever the order of their rows. A name that has moved to another account comes
 * first, since that is what a forged "my new address" looks like.
 */
export function changesBetween(
  lastRows: Row[],
  rows: Row[],
  nameOf: (id: AccountId) => string | null,
): PayrollChange[] {
  const [last, next] = [sharesOf(lastRows), sharesOf(rows)];
  const gone = new Set([...last].flatMap(([key, share]) => (next.has(key) ? [] : share)));
  const nameKey = ({ label, asset }: Share) => label && `${folded(label)} ${asset.id}`;
  const goneByName = Map.groupBy(gone, nameKey);

  function change(share: Share, before: Share | undefined, after: Share | undefined): PayrollChange {
    return {
      recipient: { id: share.to, name: nameOf(share.to) ?? share.label },
      asset: share.asset,
      before: before?.amount ?? 0n,
      after: after?.amount ?? 0n,
      formerId: before && before.to !== share.to ? before.to : null,
      isMemoChanged: Boolean(before && after && before.memos.symmetricDifference(after.memos).size > 0),
    };
  }

  const changed = [...next].map(([key, share]) => {
    const before = last.get(key) ?? (share.label ? goneByName.get(nameKey(share))?.shift() : undefined);
    if (before) gone.delete(before);
    return change(share, before, share);
  });
  return [
    ...changed.filter(({ formerId }) => formerId),
    ...changed.filter((each) => !each.formerId && (each.before !== each.after || each.isMemoChanged)),
    ...[...gone].map((share) => change(share, share, undefined)),
  ];
}

function sharesOf(rows: Row[]): Map<string, Share> {
  const shares = new Map<string, Share>();
  for (const { label, payment } of rows) {
    if (!payment) continue;
    const { to, asset, amount, memo } = payment;
    const share = shares.get(to + asset.id) ?? { to, asset, label, amount: 0n, memos: new Set() };
    share.amount += amount;
    share.memos.add(memo);
    shares.set(to + asset.id, share);
  }
  return shares;
}
