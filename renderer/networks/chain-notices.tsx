import './networks.css';
import { RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from 'react-aria-components';
import type { ChainNotice } from '../../shared/contract/networks.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { FormDialog } from '../ui/dialog.tsx';
import { NetworkBadge } from '../ui/network.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { ClockNotice } from './clock-notice.tsx';

const DESCRIPTIONS: Record<ChainNotice['kind'], string> = {
  updated:
    'It runs a new configuration, so its operations may do other things than before. Latchkey has read it again.',
  wiped:
    'The chain was started again from nothing, and its accounts are gone. Its old transactions are in its archive under Settings → Networks, and none is sent again.',
  'set back':
    'The chain has lost its latest blocks, as when a node is restored from a snapshot. What they held is undone. Latchkey has looked at your receipts and histories again.',
  corrected: 'Latchkey showed something that the chain does not bear out, and has corrected it.',
  missing:
    'A backup does not hold the sandbox’s chains, so practice accounts and tokens stay on the computer where they were opened, until its sandbox is reset. This sandbox does not have the accounts below. Your keys are all here: open a new account on Home.',
};

function headline({ chain, kind }: ChainNotice): string {
  const name = visible(chain.name);
  if (kind === 'missing') return `Accounts missing on ${name}`;
  return kind === 'corrected' ? `Corrections on ${name}` : `${name} was ${kind}`;
}

/** In the sidebar, and so on every screen, until it has been read. */
export function ChainNotices({ children }: { children: ReactNode }) {
  const notices = useApiQuery('networks.notices', {});
  const { open } = useOverlays();
  const [first, second] = notices;
  return (
    <div aria-live="polite" className="chain-notices">
      <ClockNotice />
      {children}
      {first && (
        <Button className="nav-item" onPress={() => open(<NoticesDialog notices={notices} />)}>
          <RefreshCw />
          <bdi>{second ? `${notices.length} changes to chains` : headline(first)}</bdi>
        </Button>
      )}
    </div>
  );
}

function NoticesDialog({ notices }: { notices: ChainNotice[] }) {
  const dismiss = () =>
    Promise.all(notices.map(({ chain }) => call('networks.dismissNotices', { chainRid: chain.rid })));
  return (
    <FormDialog title="Changes to chains" action="Dismiss" onSubmit={dismiss}>
      {notices.map((notice) => (
        <div key={notice.kind + notice.chain.rid} className="stack tight">
          <div className="inline">
            <h3 className="grow">{headline(notice)}</h3>
            <NetworkBadge kind={notice.chain.network.kind} />
          </div>
          <p>{DESCRIPTIONS[notice.kind]}</p>
          {notice.details.length > 0 && (
            <ul className="stack tight">
              {notice.details.map((detail) => (
                <li key={detail}>{detail}</li>
              ))}
            </ul>
          )}
          <p className="small">Noticed {formatTime(notice.noticedAt)}</p>
        </div>
      ))}
    </FormDialog>
  );
}
