import './payouts.css';
import { ChevronLeft, Rows3 } from 'lucide-react';
import { useState } from 'react';
import { Button as AriaButton } from 'react-aria-components';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { PayoutSummary } from '../../shared/contract/payouts.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { useAnswer } from '../api/hooks.ts';
import { accountOf, canSend } from '../api/wallet.ts';
import { GoTo } from '../navigation/go-to.tsx';
import { lookOf, sizeOf } from '../receipts/payout-receipt.tsx';
import { Boundary } from '../ui/boundary.tsx';
import { Button } from '../ui/button.tsx';
import { NetworkBadge } from '../ui/network.tsx';
import { Tag } from '../ui/notice.tsx';
import { Emblem, Empty, Page, Section } from '../ui/page.tsx';
import { usePage } from '../ui/pager.tsx';
import { count } from '../ui/plural.ts';
import { NewPayout } from './new-payout.tsx';
import { Payout } from './payout.tsx';
import { Totals } from './totals.tsx';

export function PayoutsScreen() {
  const accounts = useAnswer('accounts.list', {});
  const { shown, pager } = usePage(useAnswer('payouts.list', {}), 20, 'payouts');
  const [opened, open] = useState<string | null>(null);
  const payers = accounts.filter(canSend);
  const back = (
    <Button variant="quiet" icon={ChevronLeft} onPress={() => open(null)}>
      All payouts
    </Button>
  );
  return (
    <Page title={opened ? 'Payout' : 'Payouts'} actions={opened && back}>
      {opened && (
        <Boundary key={opened}>
          <Payout id={opened} onGone={() => open(null)} />
        </Boundary>
      )}
      {/* It stays, so that a corrected sheet can be loaded again with one press. */}
      <div hidden={opened !== null} className="card">
        {payers.length > 0 ? (
          <NewPayout accounts={payers} onLoaded={open} />
        ) : (
          <Empty icon={Rows3} title="No account to pay from" action={<GoTo screen="Home" />}>
            A payout pays a whole spreadsheet with one approval. It needs an account whose key is in this
            wallet.
          </Empty>
        )}
      </div>
      {!opened && shown.length > 0 && (
        <Section title="Your payouts" actions={pager}>
          <ul>
            {shown.map((payout) => (
              <li key={payout.id}>
                <PayoutLine
                  payout={payout}
                  account={accountOf(accounts, payout.from)}
                  onPress={() => open(payout.id)}
                />
              </li>
            ))}
          </ul>
        </Section>
      )}
    </Page>
  );
}

function PayoutLine({
  payout,
  account,
  onPress,
}: {
  payout: PayoutSummary;
  account: AccountView | undefined;
  onPress: () => void;
}) {
  const { label, icon, tone } = lookOf(payout);
  return (
    <AriaButton className="activity-row" onPress={onPress}>
      <Emblem icon={icon} tone={tone} />
      <span className="grow">
        <span className="clip row-title">{visible(payout.name)}</span>
        <span className="clip small">
          {formatTime(payout.createdAt)} · {count(sizeOf(payout), 'row')}
          {account && ` · ${visible(account.name)}`}
        </span>
      </span>
      <span className="activity-end clip">
        <Totals totals={payout.totals} />
      </span>
      <Tag tone={tone}>{label}</Tag>
      {account && <NetworkBadge kind={account.chain.network.kind} />}
    </AriaButton>
  );
}
