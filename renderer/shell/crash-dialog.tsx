import { Dialog, DoneActions } from '../ui/dialog.tsx';

export function CrashDialog() {
  return (
    <Dialog title="The window stopped, and was opened again">
      <p>
        Your keys and all that you approved are unharmed. A form that you were filling in is gone. If you were
        paying, look at Activity before you pay again.
      </p>
      <DoneActions />
    </Dialog>
  );
}
