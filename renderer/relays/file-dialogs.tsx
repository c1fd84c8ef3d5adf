import { CircleCheck } from 'lucide-react';
import { useState } from 'react';
import type { CheckedReceipt } from '../../shared/contract/relays.ts';
import { pluralize } from '../../shared/plural.ts';
import { formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { useDeveloperMode } from '../api/wallet.ts';
import { Dialog, DoneActions, FormDialog } from '../ui/dialog.tsx';
import { FileField, pickedFile } from '../ui/file-field.tsx';
import { Form } from '../ui/form.tsx';
import { FullId } from '../ui/id.tsx';
import { DescriptionItem, DescriptionList } from '../ui/page.tsx';
import { StatusPanel } from '../ui/status-panel.tsx';

export function ImportRelaySetDialog() {
  return (
    <FormDialog
      title="Import a relay set"
      action="Import"
      onSubmit={async (field) => call('relays.import', { file: pickedFile(field) })}
    >
      <p className="muted">
        The file names the relays and their keys, and so decides whose signatures prove that a record is
        stored. Take it from someone you trust, or make your own with <code>latchkey relay init</code>.
      </p>
      <FileField kind="relay set" />
    </FormDialog>
  );
}

export function CheckRelayReceiptDialog() {
  const [checked, setChecked] = useState<CheckedReceipt>();
  return (
    <Dialog wide title="Check a receipt">
      {checked ? (
        <VerifiedReceipt receipt={checked} />
      ) : (
        <Form
          action="Check"
          onSubmit={async (field) =>
            setChecked(await call('relayBroadcasts.checkReceipt', { file: pickedFile(field) }))
          }
        >
          <p className="muted">It is checked against the keys of your relay sets. No relay is contacted.</p>
          <FileField kind="relay receipt" />
        </Form>
      )}
    </Dialog>
  );
}

function VerifiedReceipt({ receipt }: { receipt: CheckedReceipt }) {
  const { setName, address, kind, records, chainIds, height, time, signers } = receipt;
  const isDeveloper = useDeveloperMode();
  return (
    <>
      <StatusPanel label="The receipt holds" icon={CircleCheck} tone="accent">
        {pluralize(records, 'record')} {kind === 'write' ? 'written' : 'removed'} in block {height},{' '}
        {formatTime(time)}
      </StatusPanel>
      <DescriptionList>
        <DescriptionItem label="Owner">
          <FullId id={address} />
        </DescriptionItem>
        <DescriptionItem label="Relay set">{setName}</DescriptionItem>
        <DescriptionItem label="Signed by">{signers.join(', ')}</DescriptionItem>
        {isDeveloper && (
          <DescriptionItem label="Collection ids">
            <pre>{chainIds.join('\n')}</pre>
          </DescriptionItem>
        )}
      </DescriptionList>
      <DoneActions />
    </>
  );
}
