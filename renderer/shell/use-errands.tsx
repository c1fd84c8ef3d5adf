import { useEffect, useEffectEvent } from 'react';
import type { Errand } from '../../shared/contract/settings.ts';
import type { ScreenName } from '../../shared/screens.ts';
import { call } from '../api/call.ts';
import type { Start } from '../navigation/navigation.ts';
import { ProposalDialog } from '../proposals/proposal-dialog.tsx';
import { OpenRequestDialog } from '../proposals/proposals-section.tsx';
import { useReview } from '../review/use-review.ts';
import { LinkDialog } from '../send/link-dialog.tsx';
import { useIsDialogOpen, useOverlays } from '../ui/overlays.tsx';
import { CrashDialog } from './crash-dialog.tsx';

/** Shows what the menu and the system ask for, one at a time, and never over a dialog that is being read. */
export function useErrands(go: (screen: ScreenName, start?: Start) => void) {
  const { open } = useOverlays();
  const review = useReview();
  const isBusy = useIsDialogOpen();

  const show = useEffectEvent((errand: Errand) => {
    switch (errand.kind) {
      case 'crash':
        return open(<CrashDialog />);
      case 'screen':
        return go(errand.screen);
      case 'link':
        return open(<LinkDialog link={errand.link} review={review} go={go} />);
      case 'file':
        return open(
          <OpenRequestDialog
            dropped={async () => [{ file: errand.file }]}
            onOpened={(opened) => open(<ProposalDialog {...opened} review={review} />)}
          />,
        );
    }
  });

  useEffect(() => {
    if (isBusy) return;
    // A wallet that has just locked refuses, and keeps the errand.
    const take = () =>
      call('system.takeErrand', {}).then(
        (errand) => errand && show(errand),
        () => null,
      );
    void take();
    return window.latchkey.onChange((topics) => topics.includes('system') && void take());
  }, [isBusy]);
}
