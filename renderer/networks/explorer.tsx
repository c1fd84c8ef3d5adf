import { ExternalLink } from 'lucide-react';
import type { ExplorerPage } from '../../shared/contract/network-settings.ts';
import type { ChainRid } from '../../shared/ids.ts';
import { call } from '../api/call.ts';
import { useAction, useAnswer } from '../api/hooks.ts';
import { Button } from '../ui/button.tsx';
import { FailureNotice } from '../ui/notice.tsx';

interface Link {
  chainRid: ChainRid;
  page: ExplorerPage;
  id: string;
}

/** Opening a page of the network's explorer. Null if the network has no link for it. */
export function useExplorer(link: Link) {
  const opening = useAction(() => call('networks.openExplorer', link));
  const network = useAnswer('networks.list', {}).find(({ chains }) =>
    chains.some(({ rid }) => rid === link.chainRid),
  );
  return network?.enabled && network.explorer[link.page] ? opening : null;
}

export function ExplorerButton(link: Link) {
  const explorer = useExplorer(link);
  return (
    explorer && (
      <>
        <Button icon={ExternalLink} onPress={() => explorer.run()}>
          Open in the explorer
        </Button>
        <FailureNotice failure={explorer.failure} />
      </>
    )
  );
}
