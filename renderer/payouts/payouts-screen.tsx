import './payouts.css';
import { ChevronLeft, Rows3 } from 'lucide-react';
import { useState } from 'react';
import { Button as AriaButton } from 'react-aria-components';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { PayoutSummary } from '../../shared/contract/payouts.ts';
import { pluralize } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { useApiQuery } from '../api/hooks.ts';
import { accountOf, canSend } from '../api/wallet.ts';
import { GoToScreenButton } from '../navigation/go-to-screen-button.tsx';
import { type Route, useNavigation } from '../navigation/navigation.ts';
import { payoutStatus, rowCount } from '../receipts/payout-receipt.tsx';
import { Button } from '../ui/button.tsx';
import { RowNetworkBadge } from '../ui/network.tsx';
import { Tag } from '../ui/notice.tsx';
import { EmptyState, IconBadge, Page, Section } from '../ui/page.tsx';
import { usePage } from '../ui/pager.tsx';
import { QueryBoundary } from '../ui/query-boundary.tsx';
import { NewPayout } from './new-payout.tsx';
import { Payout } from './payout.tsx';
import { PayrollRow } from './payroll-row.tsx';
import { Totals } from './totals.tsx';

export function PayoutsScreen() {
  const accounts = useApiQuery('accounts.list', {});
  const { shown, pager } = usePage(useApiQuery('payouts.list', {}), 20, 'payouts');
  const { route } = useNavigation();
  const [chosen, setChosen] = useState<{ route: Route; id: string | null }>();
  // A choice lasts until the next navigation, so the sidebar always leads back to the list.
  const opened = chosen?.route === route ? chosen.id : (route.payoutId ?? null);
  const open = (id: string | null) => setChosen({ route, id });
  const payrolls = useApiQuery('payouts.payrolls', {});
  const payers = accounts.filter(canSend);
  const back = (
    <Button variant="quiet" icon={ChevronLeft} onPress={() => open(null)}>
      All payouts
    </Button>
  );
  return (
    <Page title={opened ? 'Payout' : 'Payouts'} actions={opened && back}>
      {opened && (
        <QueryBoundary>
          <Payout id={opened} onOpen={open} />
        </QueryBoundary>
      )}
      {!opened && payrolls.length > 0 && (
        <Section title="Payrolls">
          <ul>
            {payrolls.map((payroll) => (
              <li key={payroll.id}>
                <PayrollRow payroll={payroll} onRepeated={open} />
              </li>
            ))}
          </ul>
        </Section>
      )}
      {/* It stays, so that a corrected sheet can be loaded again with one press. */}
      <div hidden={opened !== null} className="card">
        {payers.length > 0 ? (
          <NewPayout accounts={payers} payrolls={payrolls} onLoaded={open} />
        ) : (
          <EmptyState icon={Rows3} title="No account to pay from" action={<GoToScreenButton screen="Home" />}>
            A payout pays a whole spreadsheet with one approval. It needs an account whose key is in this
            wallet.
          </EmptyState>
        )}
      </div>
      {!opened && shown.length > 0 && (
        <Section title="Your payouts" actions={pager}>
          <ul>
            {shown.map((payout) => (
              <li key={payout.id}>
                <PayoutListItem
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

function PayoutListItem({
  payout,
  account,
  onPress,
}: {
  payout: PayoutSummary;
  account: AccountView | undefined;
  onPress: () => void;
}) {
  const { label, icon, tone } = payoutStatus(payout);
  return (
    <AriaButton className="activity-row" onPress={onPress}>
      <IconBadge icon={icon} tone={tone} />
      <span className="grow">
        <span className="truncate row-title">{visible(payout.name)}</span>
        <span className="truncate small">
          {formatTime(payout.createdAt)} · {pluralize(rowCount(payout), 'row')}
          {account && visible(` · ${account.name} on ${account.chain.name}`)}
        </span>
      </span>
      <span className="activity-end truncate">
        <Totals totals={payout.totals} />
      </span>
      <Tag tone={tone}>{label}</Tag>
      {account && <RowNetworkBadge kind={account.chain.network.kind} />}
    </AriaButton>
  );
}
