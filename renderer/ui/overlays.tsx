import './overlays.css';
import { CircleCheck } from 'lucide-react';
import { createContext, type ReactNode, use, useEffect, useMemo, useState } from 'react';
import { visible } from '../../shared/text.ts';
import { useFocusRestore } from './focus.ts';

const TOAST_MS = 5000;

export interface Overlays {
  /** Shows a dialog in place of any that is open. */
  open(dialog: ReactNode): void;
  /** Says briefly that something worked. A failure is shown where it happened, and stays. */
  toast(message: string): void;
}

const OverlayContext = createContext<Overlays | null>(null);
const CloseContext = createContext<(() => void) | undefined>(undefined);

const IsOpenContext = createContext(false);

export function useIsDialogOpen(): boolean {
  return use(IsOpenContext);
}

export function useOverlays(): Overlays {
  const overlays = use(OverlayContext);
  if (!overlays) throw new Error('Dialogs and toasts need an OverlayProvider above them.');
  return overlays;
}

/** Says which file was written. There is none if the user cancelled. */
export function useToastSaved() {
  const { toast } = useOverlays();
  return (saved: { fileName: string } | null) => saved && toast(`Saved ${visible(saved.fileName)}`);
}

/** Closes the dialog that the caller is in, if it is in one. */
export function useClose() {
  return use(CloseContext);
}

export function OverlayProvider({ children }: { children: ReactNode }) {
  const [dialog, setDialog] = useState<{ id: string; content: ReactNode }>();
  const [toast, setToast] = useState<{ message: string }>();
  const overlays = useMemo<Overlays>(
    () => ({
      open: (content) => setDialog({ id: crypto.randomUUID(), content }),
      toast: (message) => setToast({ message }),
    }),
    [],
  );

  useFocusRestore();
  useEffect(() => {
    if (!toast) return;
    const timer = setTimeout(() => setToast(undefined), TOAST_MS);
    return () => clearTimeout(timer);
  }, [toast]);

  // A dialog that has opened its successor must not close that one.
  const close = () => setDialog((shown) => (shown === dialog ? undefined : shown));
  return (
    <OverlayContext value={overlays}>
      <IsOpenContext value={dialog !== undefined}>{children}</IsOpenContext>
      <CloseContext key={dialog?.id} value={close}>
        {dialog?.content}
      </CloseContext>
      <div role="status" className="toasts" data-react-aria-top-layer>
        {toast && (
          <p className="toast">
            <CircleCheck />
            {toast.message}
          </p>
        )}
      </div>
    </OverlayContext>
  );
}
