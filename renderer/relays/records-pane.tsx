import { useQueryClient, useSuspenseQuery } from '@tanstack/react-query';
import { Layers, RotateCw } from 'lucide-react';
import { useState } from 'react';
import { ListBox, ListBoxItem } from 'react-aria-components';
import { sizeInWords } from '../../shared/bytes.ts';
import type { ScopeList, ScopeView } from '../../shared/contract/relays.ts';
import { shortId } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { queryOf } from '../api/cache.ts';
import { useDeveloperMode } from '../api/wallet.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { optionsOf, SegmentedControl } from '../ui/choice.tsx';
import { EmptyState } from '../ui/page.tsx';
import { useCursorPager } from '../ui/pager.tsx';
import { QueryBoundary } from '../ui/query-boundary.tsx';
import { RecordRow } from './record-row.tsx';

/** Another computer may have written since, and opened records are not to linger in the page. */
const FRESH = { gcTime: 0 };

export function RecordsPane({ set, onCompose }: { set: string; onCompose: () => void }) {
  const { scopes, bytes, quota } = useSuspenseQuery({
    ...queryOf('relayRecords.scopes', { set }),
    ...FRESH,
  }).data;
  const [chosen, choose] = useState<unknown>();
  const cache = useQueryClient();
  const scope = scopes.find(({ fingerprint }) => fingerprint === chosen) ?? scopes[0];
  const refresh = () => void cache.invalidateQueries({ queryKey: ['relayRecords'] });
  if (!scope) {
    const actions = (
      <>
        <Button variant="primary" onPress={onCompose}>
          Write a record
        </Button>
        <Button onPress={refresh}>Look again</Button>
      </>
    );
    return (
      <div className="card">
        <EmptyState icon={Layers} title="No records here yet" action={actions}>
          Relays are servers that keep your records in collections such as “notes”, encrypted unless you mark
          them public, and give you a receipt that proves it.
        </EmptyState>
      </div>
    );
  }
  return (
    <div className="stack tight">
      <div className="card relay-browser">
        <ListBox
          aria-label="Collections"
          selectionMode="single"
          selectionBehavior="replace"
          disallowEmptySelection
          selectedKeys={[scope.fingerprint]}
          onSelectionChange={([key]) => choose(key)}
        >
          {scopes.map((each) => (
            <ListBoxItem
              key={each.fingerprint}
              id={each.fingerprint}
              textValue={nameOf(each)}
              className="option"
            >
              <bdi className="truncate grow">{nameOf(each)}</bdi>
              <span className="small">{each.records}</span>
            </ListBoxItem>
          ))}
        </ListBox>
        <ScopeRecords key={scope.fingerprint} set={set} scope={scope} onRefresh={refresh} />
      </div>
      <p className="small">
        {sizeInWords(bytes)} of {sizeInWords(quota)} used. Each record is checked against your signature.
      </p>
    </div>
  );
}

function ScopeRecords({ set, scope, onRefresh }: { set: string; scope: ScopeView; onRefresh: () => void }) {
  const [shown, show] = useState<ScopeList>('records');
  const options = optionsOf(
    ['records', `Stored (${scope.records})`],
    ['removals', `Removed (${scope.removals})`],
  );
  return (
    <section aria-label={nameOf(scope)}>
      <div className="row">
        <div className="grow">
          <h2 className="truncate">{nameOf(scope)}</h2>
          {useDeveloperMode() && (
            <div className="small truncate" title={scope.chainId}>
              Network {scope.chainId.replace(/[0-9A-F]{40}/, shortId)}
            </div>
          )}
        </div>
        <SegmentedControl
          hideLabel
          label="Records to show"
          options={options}
          chosen={shown}
          onChange={show}
        />
        <IconButton icon={RotateCw} label="Read again" onPress={onRefresh} />
      </div>
      <QueryBoundary>
        {shown === 'records' || scope.removals > 0 ? (
          <Pages key={shown} set={set} scope={scope} list={shown} />
        ) : (
          <p className="row muted">Nothing has been removed from this collection.</p>
        )}
      </QueryBoundary>
    </section>
  );
}

function Pages({ set, scope, list }: { set: string; scope: ScopeView; list: ScopeList }) {
  const { start: before, controls } = useCursorPager();
  const { records, next } = useSuspenseQuery({
    ...queryOf('relayRecords.list', { set, fingerprint: scope.fingerprint, list, before }),
    ...FRESH,
  }).data;
  return (
    <>
      {records.length === 0 && <p className="row muted">No records are left here.</p>}
      <ul aria-label="Records">
        {records.map((record) => (
          <RecordRow key={record.position} set={set} scope={scope} record={record} />
        ))}
      </ul>
      {(before !== null || next !== null) && <div className="row">{controls(next)}</div>}
    </>
  );
}

function nameOf({ name, fingerprint }: ScopeView): string {
  return visible(name ?? fingerprint);
}
