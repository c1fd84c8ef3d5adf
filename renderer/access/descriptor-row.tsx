import { BellRing, ListChecks, Pencil, RefreshCw, Trash2, UserX } from 'lucide-react';
import {
  type AccessChange,
  type AccessView,
  type DescriptorRecord,
  type DescriptorView,
  isOver,
} from '../../shared/contract/access.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { LoginView } from '../../shared/contract/logins.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { canSend } from '../api/wallet.ts';
import { Button } from '../ui/button.tsx';
import { Identicon } from '../ui/identicon.tsx';
import { MenuItem, MoreMenu } from '../ui/menu.tsx';
import { NameSignerDialog } from '../ui/name-signer-dialog.tsx';
import { Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { partyName } from '../ui/party-name.ts';
import { AbilitiesDialog } from './abilities-dialog.tsx';
import { ReplaceMainDialog, replaceTitle } from './editor/replace-main-dialog.tsx';
import { KeyActivityDialog, UseSummary } from './key-activity.tsx';
import { LoginStatus } from './logins/login-list.tsx';
import { isLimited, Timeline } from './timeline.tsx';

interface Props {
  account: AccountView;
  descriptor: DescriptorView;
  /** None until the wallet's own reading has caught up. */
  record: DescriptorRecord | undefined;
  /** Given where it is a login of this wallet. */
  login: LoginView | undefined;
  others: DescriptorView[];
  moment: AccessView['moment'];
  onChange: (change: AccessChange) => void;
}

export function DescriptorRow({ account, descriptor, record, login, others, moment, onChange }: Props) {
  const { id, sentence, holders, isMain } = descriptor;
  const { open } = useOverlays();
  const now = Math.max(Date.now(), moment.time);
  const names = holders.map(partyName).join(', ');
  const mayChange = canSend(account);
  // Worth a command of its own only where it removes more than this one.
  const withMore = holders.filter((holder) => {
    const naming = others.filter(({ signers }) => signers.includes(holder.id));
    return naming.length > 0 && !naming.some((other) => other.isMain);
  });
  const quietKeys = record?.quietKeys ?? [];
  const explain = () => open(<AbilitiesDialog account={account} descriptor={descriptor} />);
  return (
    <li
      aria-label={names}
      className="descriptor"
      data-over={isOver(descriptor) || undefined}
      data-stranger={record?.isStranger || undefined}
    >
      <Identicon id={holders.length === 1 ? (holders[0]?.id ?? id) : id} size={32} />
      <div className="descriptor-text">
        <h3>{visible(sentence)}</h3>
        <div className="tags">
          {isMain && <Tag tone="accent">Main key</Tag>}
          {record?.isStranger && <Tag tone="danger">Added from outside this wallet</Tag>}
          <StateTag descriptor={descriptor} isStranger={record?.isStranger ?? false} />
          {record?.app && <Tag>For {visible(record.app)}</Tag>}
          {quietKeys.length > 0 && <Tag>No alarm for payments</Tag>}
          <span className="small">{heldInWords(descriptor)}</span>
        </div>
        <StateNote descriptor={descriptor} now={now} />
        {record && <UseSummary use={record.use} />}
        {login && <LoginStatus login={login} />}
        <div className="tags">
          <Button variant="quiet" onPress={explain}>
            What can this key do?
          </Button>
          {record && record.use.payments + record.use.changes > 0 && (
            <Button
              variant="quiet"
              onPress={() => open(<KeyActivityDialog account={account} descriptor={descriptor} />)}
            >
              What has it done?
            </Button>
          )}
        </div>
      </div>
      {[descriptor, ...others].some(isLimited) && <Timeline descriptor={descriptor} now={now} />}
      <MoreMenu about={names}>
        <MenuItem icon={ListChecks} label="Show details" onAction={explain} />
        {quietKeys.length > 0 && (
          <MenuItem
            icon={BellRing}
            label="Raise an alarm for its payments again"
            onAction={() => call('alarms.setQuiet', { keys: quietKeys, isQuiet: false })}
          />
        )}
        {mayChange && isMain && (
          <MenuItem
            icon={RefreshCw}
            label={replaceTitle(descriptor)}
            onAction={() => open(<ReplaceMainDialog account={account} main={descriptor} />)}
          />
        )}
        {holders
          .filter(({ held }) => !held)
          .map((holder) => (
            <MenuItem
              key={holder.id}
              icon={Pencil}
              label={`${holder.name === null ? 'Name' : 'Rename'} ${partyName(holder)}`}
              onAction={() => open(<NameSignerDialog signer={holder} />)}
            />
          ))}
        {mayChange && !isMain && (
          <>
            <MenuItem
              destructive
              icon={Trash2}
              label="Remove"
              onAction={() => onChange({ kind: 'remove', id })}
            />
            {withMore.map((holder) => (
              <MenuItem
                key={holder.id}
                destructive
                icon={UserX}
                label={`Remove all access of ${partyName(holder)}`}
                onAction={() => onChange({ kind: 'removeSigner', signer: holder.id })}
              />
            ))}
          </>
        )}
      </MoreMenu>
    </li>
  );
}

function StateTag({
  descriptor: { state, uses, rulesUnknown },
  isStranger,
}: {
  descriptor: DescriptorView;
  isStranger: boolean;
}) {
  if (rulesUnknown) return <Tag tone="caution">Limits unknown</Tag>;
  switch (state) {
    case 'not yet active':
      return <Tag tone="caution">Not yet active</Tag>;
    case 'active':
      return (
        <Tag tone={isStranger ? undefined : 'accent'}>
          {uses ? `Active · ${uses.left} of ${uses.of} uses left` : 'Active'}
        </Tag>
      );
    case 'spent':
      return <Tag>Used up</Tag>;
    case 'expired':
      return <Tag>Expired</Tag>;
  }
}

/** A chain's time is that of its last block, so an idle chain is behind the clock. */
function StateNote({ descriptor: { state, time }, now }: { descriptor: DescriptorView; now: number }) {
  const isPast = (bound: bigint | null) => bound !== null && bound < now;
  if (state === 'active' && isPast(time.until)) {
    return (
      <p className="small">Its time is up by the clock. It works until the chain makes its next block.</p>
    );
  }
  if (state === 'not yet active' && isPast(time.from)) {
    return <p className="small">Its start has come by the clock. The chain notices with its next block.</p>;
  }
  return null;
}

function heldInWords({ holders, required }: DescriptorView): string {
  const held = holders.filter(({ held }) => held);
  if (held.length === 0) return 'Not in this wallet';
  if (held.length === holders.length) return holders.length === 1 ? 'In this wallet' : 'All in this wallet';
  const names = held.map(partyName).join(', ');
  return `This wallet holds ${names}${held.length < required ? ', which is not enough alone' : ''}`;
}
