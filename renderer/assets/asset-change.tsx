import { type Asset, contradictionOf, symbolOf } from '../../shared/assets.ts';
import type { ChainRid } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { Button } from '../ui/button.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { FullId } from '../ui/id.tsx';
import { Notice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { DescriptionItem, DescriptionList } from '../ui/page.tsx';

interface Props {
  chainRid: ChainRid;
  asset: Asset;
  told: Asset;
}

/** A node contradicts what the wallet first saw of an asset. Either may be the wrong one, and only the user can find out. */
export function AssetChange({ chainRid, asset, told }: Props) {
  const { open } = useOverlays();
  const { name, symbol, decimals, issuer } = told;
  const accept = (
    <FormDialog
      destructive
      title="Believe the node?"
      action="Believe the node"
      onSubmit={() =>
        call('assets.acceptChange', { chainRid, assetId: asset.id, told: { name, symbol, decimals, issuer } })
      }
    >
      <DescriptionList>
        <DescriptionItem label="Name">
          <bdi>{visible(name)}</bdi>
        </DescriptionItem>
        <DescriptionItem label="Symbol">
          <bdi>{visible(symbolOf(told))}</bdi>
        </DescriptionItem>
        <DescriptionItem label="Decimals">{decimals}</DescriptionItem>
        <DescriptionItem label="Issuer">
          <FullId id={issuer} />
        </DescriptionItem>
      </DescriptionList>
      <Notice tone="danger">
        Go on only if the asset’s issuer confirms all of this. With the wrong decimals, a payment moves ten, a
        hundred or a million times the amount that you type.
      </Notice>
    </FormDialog>
  );
  return (
    <Notice tone="danger">
      <p>
        {visible(contradictionOf(asset, told) ?? '')} Latchkey signs nothing with this asset while the node
        says that. Try another node under Settings → Networks first.
      </p>
      <div>
        <Button onPress={() => open(accept)}>Believe the node…</Button>
      </div>
    </Notice>
  );
}
