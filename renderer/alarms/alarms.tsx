import './alarms.css';
import { ArrowUpRight, KeyRound, ShieldAlert, Siren } from 'lucide-react';
import type { AlarmLine, AlarmView } from '../../shared/contract/alarms.ts';
import { type AccountRef, sameAccount } from '../../shared/contract/call.ts';
import { shortId } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { accountOf } from '../api/wallet.ts';
import { useNavigation } from '../navigation/navigation.ts';
import { useIsRescued } from '../rescue/rescue-notice.tsx';
import { Button } from '../ui/button.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { RowNetworkBadge } from '../ui/network.tsx';
import { FailureNotice, Notice } from '../ui/notice.tsx';
import { onDemand } from '../ui/on-demand.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { IconBadge, Row } from '../ui/page.tsx';

const RescueDialog = onDemand(async () => (await import('../rescue/rescue-dialog.tsx')).RescueDialog);

const WORDS = {
  own: {
    advice: 'If this was not you or someone you trust, a key has leaked. Secure the account now.',
    dismissal: 'That was me',
  },
  watched: {
    advice: 'You watch this account. Only the holder of its keys can secure it.',
    dismissal: 'That was expected',
  },
  rescued: {
    advice: 'This happened before your rescue reached the chain. The account is safe now.',
    dismissal: 'Dismiss',
  },
};

/** A card for each account that was used from outside this wallet. */
export function Alarms() {
  return useApiQuery('alarms.list', {}).map((alarm) => (
    <AlarmCard key={alarm.account.chainRid + alarm.account.accountId} alarm={alarm} />
  ));
}

export function AlarmBadge() {
  const count = useApiQuery('alarms.list', {}).length;
  if (count === 0) return null;
  return (
    <span role="img" aria-label="An account was used from outside this wallet" className="alarm-badge">
      <Siren />
    </span>
  );
}

/** For the places that offer to remove keys, which looks like the cure and leaves the leaked key working. */
export function AlarmNotice({ account }: { account?: AccountRef }) {
  const isRescued = useIsRescued();
  const alarm = useApiQuery('alarms.list', {}).find(
    (each) => each.isOwn && !isRescued(each) && (!account || sameAccount(account)(each.account)),
  );
  if (!alarm) return null;
  return (
    <Notice tone="danger">
      <div className="inline">
        <p className="grow">
          <strong>{titleOf(alarm)}.</strong> If that was a thief, removing keys here may not be enough: a
          leaked main key can add them again.
        </p>
        <SecureButton account={alarm.account} />
      </div>
    </Notice>
  );
}

function titleOf({ name, chain }: AlarmView): string {
  return visible(`${name} on ${chain.name} was used from outside this wallet`);
}

function SecureButton({ account }: { account: AccountRef }) {
  const { open } = useOverlays();
  return (
    <Button variant="danger" icon={ShieldAlert} onPress={() => open(<RescueDialog account={account} />)}>
      Secure my account
    </Button>
  );
}

const vouchFor = (lines: AlarmLine[]) => call('alarms.vouch', { ids: lines.flatMap(({ ids }) => ids) });

function AlarmCard({ alarm }: { alarm: AlarmView }) {
  const { account, chain, isOwn, lines } = alarm;
  const view = accountOf(useApiQuery('accounts.list', {}), account);
  const { navigate } = useNavigation();
  const { open } = useOverlays();
  const vouch = useAction(() => vouchFor(lines));
  const isOver = useIsRescued()(alarm);
  const canSecure = isOwn && !isOver;
  const asksFirst = canSecure && lines.some(({ kind }) => kind === 'access');
  const { advice, dismissal } = WORDS[isOver ? 'rescued' : isOwn ? 'own' : 'watched'];
  const title = titleOf(alarm);
  return (
    <section aria-label={`Alarm: ${title}`} className="card alarm">
      <header>
        <Siren />
        <div className="grow">
          <h2>{title}</h2>
          <p>{advice}</p>
        </div>
        <RowNetworkBadge kind={chain.network.kind} />
      </header>
      {/* Above the list, which a thief can make as long as he likes. */}
      <div className="alarm-actions">
        <Button variant="quiet" onPress={() => navigate('Access', { account: view })}>
          Show who has access
        </Button>
        <span className="grow" />
        <Button
          isPending={vouch.pending}
          onPress={() => (asksFirst ? open(<VouchDialog lines={lines} />) : vouch.run())}
        >
          {dismissal}
        </Button>
        {canSecure && <SecureButton account={account} />}
      </div>
      <FailureNotice failure={vouch.failure} />
      <ul>
        {lines.map((line) => (
          <li key={line.ids[0]}>
            <AlarmRow line={line} />
          </li>
        ))}
      </ul>
    </section>
  );
}

/** The button stands beside "Secure my account", and one slip would hide a thief's key. */
function VouchDialog({ lines }: { lines: AlarmLine[] }) {
  return (
    <FormDialog title="Did you do all of this?" action="Yes, end the alarm" onSubmit={() => vouchFor(lines)}>
      <ul className="stack tight">
        {lines.map(({ ids, title }) => (
          <li key={ids[0]}>{visible(title)}</li>
        ))}
      </ul>
      <p className="muted">This alarm will not come back, and any key that was added keeps its access.</p>
    </FormDialog>
  );
}

function AlarmRow({ line }: { line: AlarmLine }) {
  const { kind, title, actor, timestamp, keysToQuiet } = line;
  const { open } = useOverlays();
  return (
    <Row
      icon={<IconBadge icon={kind === 'access' ? KeyRound : ArrowUpRight} tone="danger" />}
      title={visible(title)}
      detail={`${formatTime(timestamp)} · Signed by: ${actor.text}`}
    >
      {keysToQuiet.length > 0 && (
        <Button variant="quiet" onPress={() => open(<QuietDialog line={line} />)}>
          {quietTitle(line)}
        </Button>
      )}
    </Row>
  );
}

function quietTitle({ actor }: AlarmLine): string {
  return actor.kind === 'own key' ? 'I also use this key elsewhere' : 'I expect such payments';
}

function QuietDialog({ line }: { line: AlarmLine }) {
  const { keysToQuiet } = line;
  const names = keysToQuiet.map(({ id, name }) => visible(name ?? `key ${shortId(id)}`)).join(', ');
  async function submit() {
    await call('alarms.setQuiet', { keys: keysToQuiet.map(({ id }) => id), isQuiet: true });
    await vouchFor([line]);
  }
  return (
    <FormDialog title={quietTitle(line)} action="Stop these alarms" onSubmit={submit}>
      <p>
        Payments signed by {names} will raise no alarm, on any account. Neither will those of a thief who gets
        hold of {keysToQuiet.length > 1 ? 'these keys' : 'this key'}.
      </p>
      <p className="muted">
        Adding or removing a key still raises an alarm. To undo this, use the key’s menu under Access.
      </p>
    </FormDialog>
  );
}
