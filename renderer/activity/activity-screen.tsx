import { useQuery } from '@tanstack/react-query';
import { ChartLine, Download, ListFilter } from 'lucide-react';
import { useState } from 'react';
import { queryOf } from '../api/cache.ts';
import { useApiQuery } from '../api/hooks.ts';
import { accountKey, accountOf, refOf } from '../api/wallet.ts';
import { useChosenAccount } from '../navigation/navigation.ts';
import { CheckReceiptButton } from '../proofs/check-receipt.tsx';
import { accountOption } from '../ui/account.tsx';
import { Button } from '../ui/button.tsx';
import { optionsOf, SegmentedControl, Select } from '../ui/choice.tsx';
import { Field } from '../ui/field.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { EmptyState, Page } from '../ui/page.tsx';
import { QueryBoundary } from '../ui/query-boundary.tsx';
import { ActivityList } from './activity-list.tsx';
import { BalanceChart } from './balance-chart.tsx';
import { periodOf } from './days.ts';
import { ExportDialog } from './export-dialog.tsx';
import { ALL_ACCOUNTS, FilterFields, type Filters, NO_FILTERS } from './filters.tsx';
import { SyncStatus } from './sync-status.tsx';

const VIEWS = optionsOf(['list', 'List'], ['chart', 'Chart']);

export function ActivityScreen() {
  const accounts = useApiQuery('accounts.list', {});
  // The list does not wait for this.
  const { data: statuses = [] } = useQuery({ ...queryOf('activity.status', {}), throwOnError: true });
  const [chosen, choose] = useChosenAccount(accounts);
  const [view, setView] = useState<'list' | 'chart'>('list');
  const [text, setText] = useState('');
  /** Null while they are put away. */
  const [filters, setFilters] = useState<Filters | null>(null);
  const { open } = useOverlays();

  const isChart = view === 'chart';
  const account =
    chosen ?? (isChart ? (accounts.find(({ balances }) => balances.length > 0) ?? accounts[0]) : undefined);
  const histories = statuses.flatMap((status) => {
    const view = accountOf(account ? [account] : accounts, status.account);
    return view ? { ...status, view } : [];
  });
  const assets = [
    ...new Map(histories.flatMap(({ assets }) => assets).map((asset) => [asset.id, asset])).values(),
  ];
  const asset = assets.find(({ id }) => id === filters?.assetId) ?? (isChart ? assets[0] : undefined);
  const applied = { ...(filters ?? NO_FILTERS), assetId: asset?.id ?? null };
  const period = periodOf(filters ?? NO_FILTERS);
  const filter = {
    account: account ? refOf(account) : null,
    text,
    direction: applied.direction,
    assetId: applied.assetId,
    ...period,
  };
  const isNarrowed = text.trim() !== '' || Object.values(applied).some(Boolean);
  function clear() {
    setText('');
    setFilters(null);
  }

  const actions = (
    <>
      <CheckReceiptButton />
      <SegmentedControl hideLabel label="View" options={VIEWS} chosen={view} onChange={setView} />
      <Button
        icon={Download}
        isDisabled={accounts.length === 0}
        onPress={() => open(<ExportDialog accounts={accounts} start={{ ...applied, account }} />)}
      >
        Export
      </Button>
    </>
  );
  return (
    <Page title="Activity" layout={isChart ? undefined : 'filled'} actions={actions}>
      <div className="inline activity-tools">
        {!isChart && (
          <Field
            hideLabel
            type="search"
            label="Search"
            placeholder="Search names, amounts, notes and ids"
            value={text}
            onChange={setText}
          />
        )}
        {(accounts.length > 1 || (isChart && account)) && (
          <Select
            hideLabel
            label="Account"
            options={[...(isChart ? [] : [ALL_ACCOUNTS]), ...accounts.map(accountOption)]}
            chosen={account ? accountKey(account) : ALL_ACCOUNTS.id}
            onChange={choose}
          />
        )}
        {!isChart && (
          <Button
            icon={ListFilter}
            aria-expanded={filters !== null}
            onPress={() => setFilters(filters ? null : NO_FILTERS)}
          >
            {filters ? 'Clear filters' : 'Filters'}
          </Button>
        )}
      </div>
      {(isChart ? asset : filters) && (
        <FilterFields
          filters={applied}
          assets={assets}
          forChart={isChart}
          onChange={(changes) => setFilters({ ...(filters ?? NO_FILTERS), ...changes })}
        />
      )}
      {!isChart && <ActivityList filter={filter} onClear={isNarrowed ? clear : null} />}
      {isChart && account && asset && (
        <QueryBoundary key={`${period.from} ${period.until}`}>
          <BalanceChart account={refOf(account)} asset={asset} period={period} />
        </QueryBoundary>
      )}
      {isChart && !asset && (
        <div className="card">
          <EmptyState icon={ChartLine} title="No balance to draw">
            The chart appears when the account has held tokens and its history has been read.
          </EmptyState>
        </div>
      )}
      <SyncStatus histories={histories} />
    </Page>
  );
}
