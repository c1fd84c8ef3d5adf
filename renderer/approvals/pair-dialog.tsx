import './approvals.css';
import { useState } from 'react';
import type { PairingView } from '../../shared/contract/bridge.ts';
import type { AccountRef } from '../../shared/contract/call.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { RequesterCard } from '../review/requester.tsx';
import { Button } from '../ui/button.tsx';
import { Dialog, DialogMessage, FormDialog } from '../ui/dialog.tsx';
import { Warnings } from '../ui/notice.tsx';
import { useClose } from '../ui/overlays.tsx';
import { AccountPicker, BroadcastCheckbox, ReadCheckbox } from './account-picker.tsx';

/** Nothing is ticked at first, so that no stray click can pair. */
export function PairDialog({
  pairing: { id, requester, code, chainRid, warnings },
}: {
  pairing: PairingView;
}) {
  const close = useClose();
  const [accounts, setAccounts] = useState<AccountRef[]>([]);
  const [mayBroadcast, setMayBroadcast] = useState(false);
  const [mayRead, setMayRead] = useState(false);
  const [isAnswered, setAnswered] = useState(false);
  const waits = useApiQuery('bridge.pairings', {}).some((each) => each.id === id);
  function answer(given: Promise<void>) {
    setAnswered(true);
    return given.catch((error: unknown) => {
      setAnswered(false);
      throw error;
    });
  }
  if (!waits && !isAnswered) {
    return (
      <Dialog title="No longer waiting">
        <DialogMessage>The app has stopped waiting or has asked anew, and was not paired.</DialogMessage>
      </Dialog>
    );
  }
  return (
    <FormDialog
      title="Pair this app?"
      action="Pair"
      onSubmit={() => answer(call('bridge.pair', { id, accounts, mayBroadcast, mayRead }))}
      otherActions={
        <Button onPress={() => answer(call('bridge.decline', { id })).then(close, close)}>Decline</Button>
      }
    >
      <RequesterCard requester={requester} />
      <div className="pairing-code">
        <strong>{code}</strong>
        <span className="muted">Go on only if the app shows you this same code.</span>
      </div>
      <Warnings warnings={warnings} />
      <AccountPicker first={chainRid} chosen={accounts} onChange={setAccounts} />
      {requester.origin === null && <ReadCheckbox isSelected={mayRead} onChange={setMayRead} />}
      <BroadcastCheckbox isSelected={mayBroadcast} onChange={setMayBroadcast} />
      <p className="small">It can sign nothing itself. Every signature needs your approval here.</p>
    </FormDialog>
  );
}
