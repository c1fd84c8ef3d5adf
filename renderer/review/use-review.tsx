import type { Requested } from '../../shared/contract/call.ts';
import { call } from '../api/call.ts';
import { useOverlays } from '../ui/overlays.tsx';
import { ReviewDialog } from './review-dialog.tsx';

/** The window's one way to a signature. It ends when the review is on screen. */
export function useReview() {
  const { open } = useOverlays();
  return async ({ requestId }: Requested, onSigned?: () => void) => {
    const shown = await call('approvals.show', { requestId });
    open(<ReviewDialog requestId={requestId} shown={shown} onSigned={onSigned} />);
  };
}
