import { ExternalLink } from 'lucide-react';
import type { ExplorerPage } from '../../shared/contract/network-settings.ts';
import type { ChainRid } from '../../shared/ids.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { Button } from '../ui/button.tsx';
import { FailureNotice } from '../ui/notice.tsx';

interface ExplorerLink {
  chainRid: ChainRid;
  page: ExplorerPage;
  id: string;
}

/** Opening a page of the network's explorer. Null if the network has no link for it. */
export function useExplorer(link: ExplorerLink) {
  const opening = useAction(() => call('networks.openExplorer', link));
  const network = useApiQuery('networks.list', {}).find(({ chains }) =>
    chains.some(({ rid }) => rid === link.chainRid),
  );
  return network?.enabled && network.explorer[link.page] ? opening : null;
}

export function ExplorerButton(link: ExplorerLink) {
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
