import { useState } from 'react';
import { pluralize } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import { FoldButton } from '../ui/fold-button.tsx';
import { NetworkBanner, useNetworkName } from '../ui/network.tsx';
import { usePage } from '../ui/pager.tsx';
import { AssetRow } from './asset-row.tsx';
import type { Portfolio, PortfolioRow } from './portfolio.ts';

const PAGE_SIZE = 25;

/** One network's assets, under its name. */
export function AssetList({ portfolio: { network, isWatched, rows } }: { portfolio: Portfolio }) {
  const name = useNetworkName(network);
  const title = isWatched ? `Watched on ${name}` : `Assets on ${name}`;
  const unsolicited = rows.filter(({ isUnsolicited }) => isUnsolicited);
  const [isUnfolded, setUnfolded] = useState(false);
  const names = [network.kind === 'custom' && name, isWatched && 'Accounts that you only watch'];
  return (
    <section aria-label={visible(title)} className="card">
      <NetworkBanner kind={network.kind} chain={names.filter(Boolean).join(' · ')} />
      <Rows rows={rows.filter(({ isUnsolicited }) => !isUnsolicited)} />
      {unsolicited.length > 0 && (
        <FoldButton isOpen={isUnfolded} onChange={setUnfolded}>
          <span className="grow">
            {pluralize(unsolicited.length, 'token')} that you may not have asked for
          </span>
        </FoldButton>
      )}
      {isUnfolded && unsolicited.length > 0 && (
        <>
          <p className="small fold-note">
            These came from strangers, or copy another token’s symbol. Anyone can make a token and send it to
            you, so it may be worth nothing.
          </p>
          <Rows rows={unsolicited} />
        </>
      )}
    </section>
  );
}

function Rows({ rows }: { rows: PortfolioRow[] }) {
  const { shown, pager } = usePage(rows, PAGE_SIZE, 'assets');
  if (rows.length === 0) return null;
  return (
    <>
      <ul>
        {shown.map((row) => (
          <AssetRow key={row.key} row={row} />
        ))}
      </ul>
      {pager}
    </>
  );
}
