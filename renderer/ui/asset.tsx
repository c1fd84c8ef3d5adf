import { type Asset, symbolOf } from '../../shared/assets.ts';
import { type AssetId, shortId } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import type { Option } from './choice.tsx';

/** With its id, since two assets may share a symbol. */
export function assetOption(asset: Asset): Option<AssetId> {
  const text = visible(symbolOf(asset));
  const content = (
    <span className="truncate">
      <strong>
        <bdi>{text}</bdi>
      </strong>
      &ensp;<span className="small">{shortId(asset.id)}</span>
    </span>
  );
  return { id: asset.id, value: asset.id, text: `${text} ${asset.id}`, content };
}
