import { CircleCheck } from 'lucide-react';
import { DoneActions } from '../ui/dialog.tsx';
import { Emblem } from '../ui/page.tsx';

/** What follows an auth server's message, in the place of a transaction's receipt. */
export function ServerAsked() {
  return (
    <>
      <div role="status" className="standing">
        <Emblem icon={CircleCheck} tone="accent" />
        <div className="grow">
          <strong>The server has accepted your signature</strong>
          <p className="soft">Home shows the account as soon as the chain has it.</p>
        </div>
      </div>
      <DoneActions />
    </>
  );
}
