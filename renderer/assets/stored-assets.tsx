import { symbolOf, tally } from '../../shared/assets.ts';
import { type ChainRid, shortId } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { useApiQuery } from '../api/hooks.ts';
import { canSend } from '../api/wallet.ts';
import { Amount } from '../ui/amount.tsx';
import { Identicon } from '../ui/identicon.tsx';
import { Row } from '../ui/page.tsx';
import { LoadingMessage } from '../ui/progress.tsx';

const MAX_ROWS = 12;

export function useHeld(chainRid: ChainRid) {
  const own = useApiQuery('accounts.list', {}).filter((each) => each.chain.rid === chainRid && canSend(each));
  return tally(own.flatMap(({ balances }) => balances));
}

/** What the user's accounts held at the last reading, while the chain is asked for all its assets. */
export function StoredAssets({ chainRid }: { chainRid: ChainRid }) {
  const held = useHeld(chainRid).slice(0, MAX_ROWS);
  return (
    <>
      {held.map(({ asset, amount }) => (
        <Row
          key={asset.id}
          icon={<Identicon id={asset.id} />}
          title={<bdi className="truncate">{visible(asset.name)}</bdi>}
          detail={
            <>
              <bdi>{visible(symbolOf(asset))}</bdi> · {shortId(asset.id)}
            </>
          }
        >
          <Amount asset={asset} amount={amount} />
        </Row>
      ))}
      <div className="row small">
        <LoadingMessage>
          {held.length > 0 && 'Yours, as last read. '}Asking the chain for all its assets…
        </LoadingMessage>
      </div>
    </>
  );
}
