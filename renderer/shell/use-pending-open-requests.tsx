import { useEffect, useEffectEvent } from 'react';
import type { OpenRequest } from '../../shared/contract/settings.ts';
import { call } from '../api/call.ts';
import type { Navigate } from '../navigation/navigation.ts';
import { useReview } from '../review/use-review.ts';
import { onDemand } from '../ui/on-demand.tsx';
import { useIsDialogOpen, useOverlays } from '../ui/overlays.tsx';
import { CrashDialog } from './crash-dialog.tsx';

const ProposalDialog = onDemand(
  async () => (await import('../proposals/proposal-dialog.tsx')).ProposalDialog,
);
const OpenRequestDialog = onDemand(
  async () => (await import('../proposals/proposals-section.tsx')).OpenRequestDialog,
);
const OpenPaymentLinkDialog = onDemand(
  async () => (await import('../send/link-dialog.tsx')).OpenPaymentLinkDialog,
);

/** Shows what the menu and the system ask for, one at a time, and never over a dialog that is being read. */
export function usePendingOpenRequests(navigate: Navigate, search: () => void) {
  const { open } = useOverlays();
  const review = useReview();
  const isBusy = useIsDialogOpen();

  const show = useEffectEvent((request: OpenRequest) => {
    switch (request.kind) {
      case 'crash':
        return open(<CrashDialog />);
      case 'search':
        return search();
      case 'screen':
        return navigate(request.screen);
      case 'link':
        return open(<OpenPaymentLinkDialog link={request.link} review={review} navigate={navigate} />);
      case 'file':
        return open(
          <OpenRequestDialog
            dropped={async () => [{ file: request.file }]}
            onOpened={(opened) => open(<ProposalDialog {...opened} review={review} />)}
          />,
        );
    }
  });

  useEffect(() => {
    if (isBusy) return;
    // A wallet that has just locked refuses, and keeps the request.
    const take = () =>
      call('system.takeOpenRequest', {}).then(
        (request) => request && show(request),
        () => null,
      );
    void take();
    return window.latchkey.onChange((topics) => topics.includes('system') && void take());
  }, [isBusy]);
}
