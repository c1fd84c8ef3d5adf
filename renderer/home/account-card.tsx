import {
  ArrowDownLeft,
  ArrowUpRight,
  Droplets,
  ExternalLink,
  EyeOff,
  History,
  Pencil,
  ShieldCheck,
  Sprout,
} from 'lucide-react';
import type { AccountView } from '../../shared/contract/accounts.ts';
import { shortId } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { canSend, refOf } from '../api/wallet.ts';
import { useNavigation } from '../navigation/navigation.ts';
import { useExplorer } from '../networks/explorer.tsx';
import { StakeSummary } from '../staking/stake-summary.tsx';
import { JointTag } from '../ui/account.tsx';
import { Amount } from '../ui/amount.tsx';
import { Button } from '../ui/button.tsx';
import { Identicon } from '../ui/identicon.tsx';
import { MenuItem, MoreMenu } from '../ui/menu.tsx';
import { FailureNotice, Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { Row } from '../ui/page.tsx';
import { RenameDialog } from '../ui/rename-dialog.tsx';
import { TimeAgo } from '../ui/time-ago.tsx';

export function AccountCard({ account }: { account: AccountView }) {
  const { id, chain, balances, stake, readAt } = account;
  const name = visible(account.name);
  const hasTokens = !chain.lacks.includes('assets');
  const ref = { account: refOf(account) };
  const { navigate } = useNavigation();
  const { open } = useOverlays();
  const faucet = useAction(() => call('accounts.faucet', ref));
  const forget = useAction(() => call('accounts.forget', ref));
  const explorer = useExplorer({ chainRid: chain.rid, page: 'account', id });
  const rename = <RenameDialog name={name} save={(name) => call('accounts.rename', { ...ref, name })} />;
  return (
    <li aria-label={name} className="account">
      <Row
        icon={<Identicon id={id} size={40} />}
        title={
          <>
            <h2>{name}</h2>
            <JointTag account={account} />
            {!canSend(account) && <Tag>Watch only</Tag>}
          </>
        }
        detail={
          <>
            {shortId(id)} ·{' '}
            {readAt === null ? (
              'not read yet'
            ) : (
              <>
                updated <TimeAgo since={readAt} />
              </>
            )}
          </>
        }
      >
        {chain.network.kind === 'sandbox' && (
          <Button variant="quiet" icon={Droplets} isPending={faucet.pending} onPress={() => faucet.run()}>
            Faucet
          </Button>
        )}
        {stake?.kind === 'stake' && (
          <Button icon={Sprout} onPress={() => navigate('Staking', { account })}>
            Staking
          </Button>
        )}
        <MoreMenu about={name}>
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
          <MenuItem icon={History} label="Show activity" onAction={() => navigate('Activity', { account })} />
          <MenuItem icon={ShieldCheck} label="Show access" onAction={() => navigate('Access', { account })} />
          {explorer && (
            <MenuItem icon={ExternalLink} label="Open in the explorer" onAction={() => explorer.run()} />
          )}
          <MenuItem icon={Pencil} label="Rename" onAction={() => open(rename)} />
          {!canSend(account) && (
            <MenuItem icon={EyeOff} label="Stop watching" onAction={() => forget.run()} />
          )}
        </MoreMenu>
      </Row>
      <div className="balances">
        <FailureNotice failure={explorer?.failure ?? faucet.failure ?? forget.failure} />
        {balances.map((balance) => (
          <p key={balance.asset.id} className="balance">
            <Amount {...balance} />
            <span className="small truncate">
              <bdi>{visible(balance.asset.name)}</bdi> · {shortId(balance.asset.id)}
            </span>
          </p>
        ))}
        {hasTokens && balances.length === 0 && readAt !== null && (
          <p className="muted">
            {stake?.kind === 'stake' && stake.parts.length > 0
              ? 'Nothing is free to send.'
              : 'No tokens yet. Receive shows the id to give to a sender.'}
          </p>
        )}
        <StakeSummary account={account} />
      </div>
    </li>
  );
}
