import { CircleCheck } from 'lucide-react';
import { DoneActions } from '../ui/dialog.tsx';
import { StatusPanel } from '../ui/status-panel.tsx';

/** What follows an auth server's message, in the place of a transaction's receipt. */
export function AuthServerReceipt() {
  return (
    <>
      <StatusPanel label="The server has accepted your signature" icon={CircleCheck} tone="accent">
        Home shows the account as soon as the chain has it.
      </StatusPanel>
      <DoneActions />
    </>
  );
}
