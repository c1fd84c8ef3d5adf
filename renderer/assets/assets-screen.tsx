import './assets.css';
import { Coins, Eye, EyeOff, Import, Plus, SearchX } from 'lucide-react';
import { useState } from 'react';
import { type Asset, isLookAlike, symbolOf } from '../../shared/assets.ts';
import type { ChainView } from '../../shared/contract/networks.ts';
import { type ChainRid, shortId } from '../../shared/ids.ts';
import { withBareIds } from '../../shared/search.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useApiQuery, useSetter } from '../api/hooks.ts';
import { useTokenChains } from '../api/wallet.ts';
import { GoToScreenButton } from '../navigation/go-to-screen-button.tsx';
import { useNavigation } from '../navigation/navigation.ts';
import { Amount } from '../ui/amount.tsx';
import { Button, IconButton } from '../ui/button.tsx';
import { ChainSelect } from '../ui/chain-select.tsx';
import { Field } from '../ui/field.tsx';
import { Identicon } from '../ui/identicon.tsx';
import { NetworkBanner } from '../ui/network.tsx';
import { FailureNotice, Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { EmptyState, Page, Row } from '../ui/page.tsx';
import { QueryBoundary } from '../ui/query-boundary.tsx';
import { AssetDialog } from './asset-dialog.tsx';
import { ImportDialog, RegisterDialog } from './issuing-dialogs.tsx';
import { StoredAssets, useHeld } from './stored-assets.tsx';

const ROWS_AT_ONCE = 50;

export function AssetsScreen() {
  const chains = useTokenChains();
  const accounts = useApiQuery('accounts.list', {});
  const { route } = useNavigation();
  const [rid = (route.account ?? accounts[0])?.chain.rid, setRid] = useState<ChainRid>();
  const [search, setSearch] = useState('');
  const chain = chains.find((each) => each.rid === rid) ?? chains[0];
  return (
    <Page title="Assets">
      <div className="card">
        {chain ? (
          <>
            <NetworkBanner kind={chain.network.kind} />
            <div className="asset-filters padded">
              <ChainSelect chains={chains} chosen={chain} onChange={({ rid }) => setRid(rid)} />
              <Field
                label="Search"
                type="search"
                placeholder="Name, symbol or id"
                value={search}
                onChange={setSearch}
              />
            </div>
            {chain.lacks.includes('assets') ? (
              <EmptyState icon={Coins} title="No assets here">
                This chain’s app has no balances or transfers.
              </EmptyState>
            ) : (
              <QueryBoundary key={chain.rid} meanwhile={<StoredAssets chainRid={chain.rid} />}>
                <AssetList chain={chain} search={search.trim()} />
              </QueryBoundary>
            )}
          </>
        ) : (
          <EmptyState
            icon={Coins}
            title="No chain with assets is on"
            action={<GoToScreenButton screen="Networks" />}
          >
            Turn on a network, and its chains’ assets are listed here.
          </EmptyState>
        )}
      </div>
    </Page>
  );
}

function matches({ name, symbol, id }: Asset, search: string): boolean {
  const wanted = search.toUpperCase();
  return (
    `${name}\n${symbol}`.toUpperCase().includes(wanted) ||
    id.startsWith(withBareIds(wanted).replace(/^0X/, ''))
  );
}

function AssetList({ chain, search }: { chain: ChainView; search: string }) {
  const chainRid = chain.rid;
  const { assets, can, namesOnly } = useApiQuery('assets.list', { chainRid });
  const held = new Map(useHeld(chainRid).map(({ asset, amount }) => [asset.id, amount]));
  const [limit, setLimit] = useState(ROWS_AT_ONCE);
  const { open } = useOverlays();
  const hide = useSetter(({ id, hidden }: (typeof assets)[number]) =>
    call('assets.setHidden', { chainRid, assetId: id, hidden: !hidden }),
  );
  const found = assets
    .filter((asset) => matches(asset, search))
    .sort((a, b) => Number(held.has(b.id)) - Number(held.has(a.id)));
  return (
    <>
      <ul aria-label="Assets">
        {found.slice(0, limit).map((asset) => {
          const [name, amount] = [visible(asset.name), held.get(asset.id)];
          return (
            <li key={asset.id} aria-label={name}>
              <Row
                icon={<Identicon id={asset.id} />}
                title={
                  <>
                    <bdi className="truncate">{name}</bdi>
                    {isLookAlike(asset) && <Tag tone="danger">Look-alike</Tag>}
                    {asset.issuer !== chainRid && <Tag>From another chain</Tag>}
                    {asset.hidden && <Tag>Hidden</Tag>}
                  </>
                }
                detail={
                  <>
                    <bdi>{visible(symbolOf(asset))}</bdi> · {shortId(asset.id)}
                  </>
                }
              >
                {amount !== undefined && <Amount asset={asset} amount={amount} />}
                <IconButton
                  icon={asset.hidden ? Eye : EyeOff}
                  label={`${asset.hidden ? 'Show' : 'Hide'} ${name}`}
                  onPress={() => hide.run(asset)}
                />
                <Button
                  onPress={() =>
                    open(<AssetDialog chain={chain} asset={asset} canMint={can.includes('mint')} />)
                  }
                >
                  Details
                </Button>
              </Row>
            </li>
          );
        })}
      </ul>
      {found.length === 0 && (
        <EmptyState icon={search ? SearchX : Coins} title={search ? 'No asset matches' : 'No assets yet'}>
          {search
            ? 'Try a part of its name or symbol, or the start of its id.'
            : 'The chain’s admin registers them.'}
        </EmptyState>
      )}
      <FailureNotice failure={hide.failure} />
      {found.length > limit && (
        <Row title={`${limit} of ${found.length}`}>
          <Button onPress={() => setLimit(limit + ROWS_AT_ONCE)}>Show more</Button>
        </Row>
      )}
      {can.length > 0 && (
        <Row title="Issue assets" detail="This wallet may act as the chain’s admin.">
          {can.includes('import') && (
            <Button icon={Import} onPress={() => open(<ImportDialog chain={chain} />)}>
              Add from another chain
            </Button>
          )}
          {can.includes('register') && (
            <Button icon={Plus} onPress={() => open(<RegisterDialog chain={chain} namesOnly={namesOnly} />)}>
              Register an asset
            </Button>
          )}
        </Row>
      )}
    </>
  );
}
