import type { ComponentType, ReactNode } from 'react';
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from 'react-aria-components';
import { Button } from './button.tsx';
import { Form, type FormProps } from './form.tsx';
import { useClose } from './overlays.tsx';
import { QueryBoundary } from './query-boundary.tsx';

interface Props {
  title: string;
  /** Runs across the top: the network, where the dialog is about one. */
  banner?: ReactNode;
  wide?: boolean;
  /** What Escape does, where that is more than closing. */
  onDismiss?: () => void;
  children: ReactNode;
}

export function Dialog({ title, banner, wide, onDismiss, children }: Props) {
  const close = useClose();
  return (
    <ModalOverlay isOpen onOpenChange={onDismiss ?? close} className="scrim">
      <Modal className={wide ? 'modal wide' : 'modal'}>
        <AriaDialog className="dialog">
          {banner}
          <div key={title} ref={takeFocus} tabIndex={-1} className="dialog-body stack">
            <Heading slot="title">{title}</Heading>
            <QueryBoundary>{children}</QueryBoundary>
          </div>
        </AriaDialog>
      </Modal>
    </ModalOverlay>
  );
}

/** The part that scrolls has the focus, or the arrow keys could not bring the end of a long review into view. */
function takeFocus(body: HTMLElement | null) {
  if (!body?.contains(document.activeElement)) body?.focus();
}

/** A form that closes once its work has succeeded. */
export function FormDialog({ title, onSubmit, ...form }: FormProps & { title: string }) {
  const close = useClose();
  return (
    <Dialog title={title}>
      <Form {...form} onSubmit={(field) => onSubmit(field).then(close)} />
    </Dialog>
  );
}

/** The last row of a dialog that only shows something. */
export function DoneActions({ label = 'Done', children }: { label?: string; children?: ReactNode }) {
  return (
    <div className="actions">
      {children}
      <Button autoFocus variant="primary" onPress={useClose()}>
        {label}
      </Button>
    </div>
  );
}

/** All of a dialog that has nothing to work with. */
export function DialogMessage({ children }: { children: string }) {
  return (
    <>
      <p className="muted">{children}</p>
      <DoneActions label="Close" />
    </>
  );
}

/** For a form that also serves as a step of the first run. */
export function StepDialog({
  title,
  step: Step,
}: {
  title: string;
  step: ComponentType<{ onDone: () => void }>;
}) {
  const close = useClose();
  return (
    <Dialog title={title}>
      <Step onDone={() => close?.()} />
    </Dialog>
  );
}
