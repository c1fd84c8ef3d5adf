import { type ReactNode, useState } from 'react';
import { Button } from '../ui/button.tsx';
import { Dialog, DialogMessage, FormDialog } from '../ui/dialog.tsx';
import { useClose } from '../ui/overlays.tsx';

interface Props {
  title: string;
  action: string;
  /** Whether whoever asked still waits. */
  waits: boolean;
  onAccept: () => Promise<void>;
  onDecline: () => Promise<void>;
  children: ReactNode;
}

/** A yes or a no to an app or a site, which may stop waiting while this is open. */
export function AnswerDialog({ waits, onAccept, onDecline, ...dialog }: Props) {
  const close = useClose();
  const [isAnswered, setAnswered] = useState(false);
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
        <DialogMessage>The app has stopped waiting, or has asked anew.</DialogMessage>
      </Dialog>
    );
  }
  return (
    <FormDialog
      {...dialog}
      onSubmit={() => answer(onAccept())}
      otherActions={<Button onPress={() => answer(onDecline()).then(close, close)}>Decline</Button>}
    />
  );
}
