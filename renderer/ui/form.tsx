import './form.css';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks.ts';
import { Button } from './button.tsx';
import { FailureNotice } from './notice.tsx';
import { useClose } from './overlays.tsx';
import { LoadingMessage } from './progress.tsx';

/** Gives the text of the field with that name. */
export type ReadField = (name: string) => string;

export interface FormProps {
  /** What its button says. */
  action: string;
  /** Said while the work lasts, where that can be long. */
  progress?: string;
  destructive?: boolean;
  /** What it throws is shown, and all that was typed stays. */
  onSubmit: (field: ReadField) => Promise<unknown>;
  otherActions?: ReactNode;
  children?: ReactNode;
}

export function Form({ action, progress, destructive, onSubmit, otherActions, children }: FormProps) {
  const submit = useAction((data: FormData) => onSubmit((name) => String(data.get(name) ?? '')));
  const close = useClose();
  return (
    <form
      noValidate
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        submit.run(new FormData(event.currentTarget));
      }}
    >
      {children}
      <FailureNotice failure={submit.failure} />
      {submit.pending && progress && <LoadingMessage>{progress}</LoadingMessage>}
      <div className="actions">
        {otherActions ?? (close && <Button onPress={close}>Cancel</Button>)}
        <Button type="submit" variant={destructive ? 'danger' : 'primary'} isPending={submit.pending}>
          {action}
        </Button>
      </div>
    </form>
  );
}
