import './relays.css';
import { useSuspenseQuery } from '@tanstack/react-query';
import { FileCheck, Import, KeyRound } from 'lucide-react';
import { useRef } from 'react';
import { flushSync } from 'react-dom';
import { LOCAL_SET, type Owner, type RelaySetView } from '../../shared/contract/relays.ts';
import { queryWithTopic } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery, useSetter } from '../api/hooks.ts';
import { Button } from '../ui/button.tsx';
import { optionsOf, SegmentedControl } from '../ui/choice.tsx';
import { CopyableId } from '../ui/id.tsx';
import { Identicon } from '../ui/identicon.tsx';
import { createKeyedState } from '../ui/keyed-state.ts';
import { Menu, MenuItem } from '../ui/menu.tsx';
import { FailureNotice, Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { EmptyState, Page, Row } from '../ui/page.tsx';
import { QueryBoundary } from '../ui/query-boundary.tsx';
import { AddressBookPane } from './address-book-pane.tsx';
import { BatchForm } from './batch-form.tsx';
import { CheckRelayReceiptDialog, ImportRelaySetDialog } from './file-dialogs.tsx';
import { RecordsPane } from './records-pane.tsx';
import { RelaySetCard } from './relay-set-card.tsx';
import { SentPane } from './sent-pane.tsx';

const PANES = ['Records', 'New record', 'Sent', 'Address book'] as const;
type Pane = (typeof PANES)[number];

/** A typed batch outlasts the screen, and so does its pane. */
const usePane = createKeyedState<Pane>('Records');

export function RelaysScreen() {
  const sets = useApiQuery('relays.list', {});
  const owners = useSuspenseQuery(queryWithTopic('keys', 'relays.owners', {})).data;
  const chosen = useApiQuery('relays.chosen', {});
  const choosing = useSetter((set: string) => call('relays.choose', { set }));
  const { open } = useOverlays();
  const set = sets.find(({ id }) => id === chosen) ?? sets[0];
  const [owner, ...others] = owners;
  return (
    <Page
      title="Relays"
      actions={
        <>
          <Button icon={FileCheck} onPress={() => open(<CheckRelayReceiptDialog />)}>
            Check a receipt
          </Button>
          <Button icon={Import} onPress={() => open(<ImportRelaySetDialog />)}>
            Import a relay set
          </Button>
        </>
      }
    >
      <div className="card">
        {owner && <OwnerRow owner={owner} others={others} />}
        {set && <RelaySetCard set={set} sets={sets} onChoose={choosing.run} />}
        <FailureNotice failure={choosing.failure} />
      </div>
      {owner ? set && <Panes set={set} owner={owner} /> : <NoOwner />}
    </Page>
  );
}

function Panes({ set, owner }: { set: RelaySetView; owner: Owner }) {
  const [pane, updatePane] = usePane('pane');
  const setPane = (next: Pane) => updatePane(() => next);
  const batchForm = useRef<HTMLDivElement>(null);
  function compose() {
    flushSync(() => setPane('New record'));
    batchForm.current?.querySelector('input')?.focus();
  }
  const options = optionsOf(...PANES.map((name): [typeof name, string] => [name, name]));
  return (
    <>
      <div className="relay-panes">
        <SegmentedControl hideLabel label="Show" options={options} chosen={pane} onChange={setPane} />
      </div>
      {pane === 'New record' && (
        <div ref={batchForm}>
          <BatchForm set={set.id} onSent={() => setPane('Records')} />
        </div>
      )}
      <QueryBoundary key={`${set.id} ${owner.id} ${pane}`}>
        {pane === 'Records' && <RecordsPane set={set.id} onCompose={compose} />}
        {pane === 'Sent' && <SentPane set={set} />}
        {pane === 'Address book' && <AddressBookPane set={set.id} isLocal={set.id === LOCAL_SET} />}
      </QueryBoundary>
    </>
  );
}

function OwnerRow({ owner, others }: { owner: Owner; others: Owner[] }) {
  const use = useSetter((id: string) => call('relays.useOwner', { id }));
  return (
    <>
      <Row
        icon={<Identicon id={owner.address} />}
        title={
          <>
            Your relay address
            <span className="small">from {owner.name}</span>
            {owner.needsBackup && <Tag tone="caution">Only a backup restores it</Tag>}
          </>
        }
        detail={<CopyableId id={owner.address} what="relay address" />}
      >
        {others.length > 0 && (
          <Menu trigger={<Button isPending={use.pending}>Use another</Button>}>
            {others.map(({ id, name }) => (
              <MenuItem key={id} label={name} onAction={() => use.run(id)} />
            ))}
          </Menu>
        )}
      </Row>
      <FailureNotice failure={use.failure} />
    </>
  );
}

function NoOwner() {
  const make = useAction(() => call('relays.makeOwner', {}));
  const action = (
    <Button variant="primary" isPending={make.pending} onPress={() => make.run()}>
      Make a relay key
    </Button>
  );
  return (
    <div className="card">
      <EmptyState icon={KeyRound} title="No relay key yet" action={action}>
        A recovery phrase comes with one, so add your phrase under Access → Keys if you have it. A key that is
        made here is restored only by a backup.
      </EmptyState>
      <FailureNotice failure={make.failure} />
    </div>
  );
}
