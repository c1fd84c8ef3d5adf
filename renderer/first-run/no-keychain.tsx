import { useQueryClient } from '@tanstack/react-query';
import { FileLock, RotateCw } from 'lucide-react';
import { useState } from 'react';
import type { Failure } from '../../shared/errors.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { Tile } from '../ui/button.tsx';
import { FailureNotice, FailureText, Notice } from '../ui/notice.tsx';
import { StandalonePage } from '../ui/standalone-page.tsx';

export function NoKeychain({ cause, offersFileStore }: { cause: Failure; offersFileStore: boolean }) {
  const cache = useQueryClient();
  const retry = useAction(() => cache.refetchQueries({ queryKey: ['vault'] }).then(() => setRetried(true)));
  const fileStore = useAction(() => call('vault.useFileStore', {}));
  const [retried, setRetried] = useState(false);

  return (
    <StandalonePage
      title="The keychain cannot be read"
      lead="Latchkey keeps your keys there. Nothing has been changed."
    >
      <Notice tone="caution" role="alert">
        <FailureText failure={cause} />
      </Notice>
      <div className="stack tight">
        <Tile
          recommended
          icon={RotateCw}
          title="Try again"
          isPending={retry.pending}
          onPress={() => retry.run()}
        >
          {retried ? 'The last try gave the same answer.' : 'Once the keychain is running and unlocked.'}
        </Tile>
        {offersFileStore && (
          <Tile
            icon={FileLock}
            title="Keep keys in a file"
            isPending={fileStore.pending}
            onPress={() => fileStore.run()}
          >
            Sealed under a passphrase. Deleting the data folder deletes them.
          </Tile>
        )}
      </div>
      <FailureNotice failure={fileStore.failure} />
    </StandalonePage>
  );
}
