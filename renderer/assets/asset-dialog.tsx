import { Flame, Plus } from 'lucide-react';
import { type Asset, lookAlikeWarning, symbolOf } from '../../shared/assets.ts';
import type { ChainView } from '../../shared/contract/networks.ts';
import { visible } from '../../shared/text.ts';
import { useApiQuery } from '../api/hooks.ts';
import { useDeveloperMode } from '../api/wallet.ts';
import { Amount } from '../ui/amount.tsx';
import { Button } from '../ui/button.tsx';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { ChainName, CopyableId } from '../ui/id.tsx';
import { ChainBanner } from '../ui/network.tsx';
import { Warnings } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { DescriptionItem, DescriptionList, Row } from '../ui/page.tsx';
import { AssetChange } from './asset-change.tsx';
import { BurnDialog, MintDialog } from './issuing-dialogs.tsx';

interface Props {
  chain: ChainView;
  asset: Asset;
  canMint: boolean;
}

export function AssetDialog(props: Props) {
  return (
    <Dialog wide title={visible(props.asset.name)} banner={<ChainBanner chain={props.chain} />}>
      <Details {...props} />
    </Dialog>
  );
}

function Details({ chain, asset: { id: assetId }, canMint }: Props) {
  const { asset, told, issuer, origin, supply, type, canBurn, holdings } = useApiQuery('assets.show', {
    chainRid: chain.rid,
    assetId,
  });
  const { open } = useOverlays();
  const isDeveloper = useDeveloperMode();
  return (
    <>
      {told && <AssetChange chainRid={chain.rid} asset={asset} told={told} />}
      <Warnings warnings={lookAlikeWarning(asset)} />
      <DescriptionList>
        <DescriptionItem label="Symbol">
          <bdi>{visible(symbolOf(asset))}</bdi>
        </DescriptionItem>
        <DescriptionItem label="Asset id">
          <CopyableId id={asset.id} what="asset id" />
        </DescriptionItem>
        <DescriptionItem label="Issuer">
          <ChainName {...issuer} />
        </DescriptionItem>
        {origin && origin.id !== issuer.id && (
          <DescriptionItem label="Arrives via">
            <ChainName {...origin} />
          </DescriptionItem>
        )}
        <DescriptionItem label="Supply">
          {supply === null ? (
            <span className="muted">Not known here</span>
          ) : (
            <Amount asset={asset} amount={supply} />
          )}
        </DescriptionItem>
        <DescriptionItem label="Decimals">{asset.decimals}</DescriptionItem>
        {isDeveloper && type !== null && <DescriptionItem label="Type">{type}</DescriptionItem>}
      </DescriptionList>
      {holdings.length > 0 && (
        <ul aria-label="Holdings" className="card">
          {holdings.map(({ accountId, name, free, locked }) => (
            <li key={accountId}>
              <Row
                title={visible(name)}
                detail={locked.map((each) => (
                  <p key={each.type}>
                    Also <Amount {...each} />, locked as <bdi>{each.type}</bdi>
                  </p>
                ))}
              >
                <Amount asset={asset} amount={free} />
                {canBurn && free > 0n && (
                  <Button
                    variant="quiet"
                    icon={Flame}
                    onPress={() =>
                      open(<BurnDialog chain={chain} accountId={accountId} asset={asset} amount={free} />)
                    }
                  >
                    Burn
                  </Button>
                )}
              </Row>
            </li>
          ))}
        </ul>
      )}
      <DoneActions>
        {canMint && asset.issuer === chain.rid && (
          <Button icon={Plus} onPress={() => open(<MintDialog chain={chain} asset={asset} />)}>
            Mint
          </Button>
        )}
      </DoneActions>
    </>
  );
}
