import { lookAlikeWarning } from '../../shared/assets.ts';
import type { AssetId } from '../../shared/ids.ts';
import type { Detail, Warning } from '../../shared/review.ts';
import type { Facts } from './facts.ts';

export function assetDetail(id: AssetId): Detail {
  return { label: 'Asset', kind: 'id', value: id, isTechnical: true };
}

export function assetWarnings(id: AssetId, facts: Facts): Warning[] {
  const asset = facts.asset(id);
  if (asset) return lookAlikeWarning(asset);
  const message = "The asset's name and decimals could not be read, so the amount is in its smallest units.";
  return [{ code: 'unknown-asset', severity: 'caution', message }];
}
