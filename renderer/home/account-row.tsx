import {
  ArrowDownLeft,
  ArrowUpRight,
  ExternalLink,
  EyeOff,
  History,
  Pencil,
  ShieldCheck,
  Sprout,
} from 'lucide-react';
import { useState } from 'react';
import { formatBalance, symbolOf } from '../../shared/assets.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import { shortId } from '../../shared/ids.ts';
import { pluralize } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { canSend, refOf } from '../api/wallet.ts';
import { useNavigation } from '../navigation/navigation.ts';
import { useExplorer } from '../networks/explorer.tsx';
import { JointTag } from '../ui/account.tsx';
import { Button, IconButton } from '../ui/button.tsx';
import { Identicon } from '../ui/identicon.tsx';
import { MenuItem, MoreMenu } from '../ui/menu.tsx';
import { RowNetworkBadge } from '../ui/network.tsx';
import { FailureNotice, Tag } from '../ui/notice.tsx';
import { onDemand } from '../ui/on-demand.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { Row } from '../ui/page.tsx';
import { reveal } from '../ui/reveal.ts';
import { TimeAgo } from '../ui/time-ago.tsx';

const RenameDialog = onDemand(async () => (await import('../ui/rename-dialog.tsx')).RenameDialog);

const BALANCES_NAMED = 2;

interface Props {
  /** One id, on each of its chains. */
  onChains: AccountView[];
  isWanted: boolean;
  /** With more chains than this, they wait behind a button. */
  mostChains: number;
}

export function AccountRow({ onChains, isWanted, mostChains }: Props) {
  const [isWhole, setWhole] = useState(isWanted);
  const { open } = useOverlays();
  const [first] = onChains;
  if (!first) return null;
  const name = visible(first.name);
  const isLong = onChains.length > mostChains;
  const rename = (
    <RenameDialog name={name} save={(name) => call('accounts.rename', { account: refOf(first), name })} />
  );
  return (
    <li
      aria-label={name}
      aria-current={isWanted || undefined}
      ref={isWanted ? reveal : null}
      className="account"
    >
      <Row icon={<Identicon id={first.id} size={32} />} title={<h3>{name}</h3>} detail={shortId(first.id)}>
        <IconButton icon={Pencil} label={`Rename ${name}`} onPress={() => open(rename)} />
      </Row>
      {(isWhole || !isLong) &&
        onChains.map((account) => <OnChain key={account.chain.rid} account={account} />)}
      {isLong && (
        <div className="on-chain">
          <Button variant="quiet" onPress={() => setWhole(!isWhole)}>
            {isWhole ? 'Hide the chains' : `Show ${onChains.length} chains`}
          </Button>
        </div>
      )}
    </li>
  );
}

function OnChain({ account }: { account: AccountView }) {
  const { id, chain, formerName, stake, readAt } = account;
  const hasTokens = !chain.lacks.includes('assets');
  const ref = { account: refOf(account) };
  const { navigate } = useNavigation();
  const faucet = useAction(() => call('accounts.faucet', ref));
  const forget = useAction(() => call('accounts.forget', ref));
  const explorer = useExplorer({ chainRid: chain.rid, page: 'account', id });
  return (
    <div className="on-chain">
      <div className="inline">
        <div className="grow">
          <div className="row-title">
            <bdi className="truncate">{visible(chain.name)}</bdi>
            <RowNetworkBadge kind={chain.network.kind} />
            <JointTag account={account} />
            {!canSend(account) && <Tag>Watch only</Tag>}
          </div>
          <div className="small">
            <p>{readAt === null ? 'Not read yet' : hasTokens && visible(holdingsInWords(account))}</p>
            {readAt !== null && chain.trouble && (
              <p>
                Last updated <TimeAgo since={readAt} />
              </p>
            )}
            {formerName && (
              <p>
                Formerly “<bdi>{visible(formerName)}</bdi>”
              </p>
            )}
          </div>
        </div>
        {chain.network.kind === 'sandbox' && (
          <Button variant="quiet" isPending={faucet.pending} onPress={() => faucet.run()}>
            Faucet
          </Button>
        )}
        <MoreMenu about={visible(`${account.name} on ${chain.name}`)}>
          {hasTokens && (
            <MenuItem icon={ArrowUpRight} label="Send" onAction={() => navigate('Send', { account })} />
          )}
          {hasTokens && (
            <MenuItem
              icon={ArrowDownLeft}
              label="Receive"
              onAction={() => navigate('Receive', { account })}
            />
          )}
          {stake?.kind === 'stake' && (
            <MenuItem icon={Sprout} label="Staking" onAction={() => navigate('Staking', { account })} />
          )}
          <MenuItem icon={History} label="Show activity" onAction={() => navigate('Activity', { account })} />
          <MenuItem icon={ShieldCheck} label="Show access" onAction={() => navigate('Access', { account })} />
          {explorer && (
            <MenuItem icon={ExternalLink} label="Open in the explorer" onAction={() => explorer.run()} />
          )}
          {!canSend(account) && (
            <MenuItem icon={EyeOff} label="Stop watching" onAction={() => forget.run()} />
          )}
        </MoreMenu>
      </div>
      <FailureNotice failure={explorer?.failure ?? faucet.failure ?? forget.failure} />
    </div>
  );
}

/** What is free to send, in a line. */
function holdingsInWords({ balances, locked, unsolicited, hidden, stake }: AccountView): string {
  const asked = balances.filter(({ asset }) => !unsolicited.includes(asset.id));
  if (asked.length > BALANCES_NAMED) {
    const symbols = asked.slice(0, BALANCES_NAMED).map(({ asset }) => symbolOf(asset));
    return `${symbols.join(', ')} and ${asked.length - BALANCES_NAMED} more`;
  }
  if (asked.length > 0) return asked.map(formatBalance).join(' · ');
  if (balances.length > 0) return `${pluralize(balances.length, 'token')} that you may not have asked for`;
  if (hidden.length > 0) return 'Only hidden tokens';
  const isTiedUp = locked.length > 0 || (stake?.kind === 'stake' && stake.parts.length > 0);
  return isTiedUp ? 'Nothing is free to send' : 'No tokens yet';
}
