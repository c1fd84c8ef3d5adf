import './approvals.css';
import { useState } from 'react';
import type { PairingView } from '../../shared/contract/bridge.ts';
import type { AccountRef } from '../../shared/contract/call.ts';
import { EXTENSION_ORIGIN } from '../../shared/extension.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { RequesterCard } from '../review/requester.tsx';
import { Warnings } from '../ui/notice.tsx';
import { AccountPicker, BroadcastCheckbox, ReadCheckbox } from './account-picker.tsx';
import { AnswerDialog } from './answer-dialog.tsx';

/** Nothing is ticked at first, so that no stray click can share anything. */
export function PairDialog({
  pairing: { id, requester, code, chainRid, warnings },
}: {
  pairing: PairingView;
}) {
  const [accounts, setAccounts] = useState<AccountRef[]>([]);
  const [mayBroadcast, setMayBroadcast] = useState(false);
  const [mayRead, setMayRead] = useState(false);
  const isExtension = requester.origin === EXTENSION_ORIGIN;
  return (
    <AnswerDialog
      title={isExtension ? 'Pair the browser extension?' : 'Pair this app?'}
      action="Pair"
      waits={useApiQuery('bridge.pairings', {}).some((each) => each.id === id)}
      onAccept={() => call('bridge.pair', { id, accounts, mayBroadcast, mayRead })}
      onDecline={() => call('bridge.decline', { id })}
    >
      {!isExtension && <RequesterCard requester={requester} />}
      <PairingCode code={code} asker={isExtension ? 'extension' : 'app'} />
      <Warnings warnings={warnings} />
      {isExtension ? (
        <p>It gets no account. Each site asks to connect by itself, and you choose what that site sees.</p>
      ) : (
        <>
          <AccountPicker first={chainRid} chosen={accounts} onChange={setAccounts} />
          {requester.origin === null && <ReadCheckbox isSelected={mayRead} onChange={setMayRead} />}
          <BroadcastCheckbox isSelected={mayBroadcast} onChange={setMayBroadcast} />
        </>
      )}
      <p className="small">It can sign nothing itself. Every signature needs your approval here.</p>
    </AnswerDialog>
  );
}

export function PairingCode({ code, asker }: { code: string; asker: 'app' | 'extension' }) {
  return (
    <div className="pairing-code">
      <strong>{code}</strong>
      <span className="muted">Go on only if the {asker} shows you this same code.</span>
    </div>
  );
}
