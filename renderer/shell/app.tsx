import { useQueryClient } from '@tanstack/react-query';
import { startTransition, useEffect, useLayoutEffect, useState } from 'react';
import type { StoreKind } from '../../shared/contract/vault.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { LockScreen } from '../lock/lock-screen.tsx';
import { ReviewContext, type ShowReview } from '../review/use-review.ts';
import { onDemand } from '../ui/on-demand.tsx';
import { OverlayProvider, type Overlays } from '../ui/overlays.tsx';
import { Shell } from './shell.tsx';

const FirstRun = onDemand(async () => (await import('../first-run/first-run.tsx')).FirstRun);
const NoKeychain = onDemand(async () => (await import('../first-run/no-keychain.tsx')).NoKeychain);

const showReviewIn =
  (overlays: Overlays): ShowReview =>
  async (...request) =>
    (await import('../signing/show-review.tsx')).showReviewIn(overlays)(...request);

const TOUCH_INTERVAL_MS = 10_000;

export function App() {
  const status = useApiQuery('vault.status', {});
  switch (status.state) {
    case 'unavailable':
      return <NoKeychain cause={status.cause} offersFileStore={status.offersFileStore} />;
    case 'locked':
      return <Locked store={status.store} />;
    case 'new':
    case 'open':
      return (
        <ReviewContext value={showReviewIn}>
          <OverlayProvider>
            <Wallet store={status.store} created={status.state === 'open'} />
          </OverlayProvider>
        </ReviewContext>
      );
  }
}

/** Locking unmounts the wallet with its dialogs. What they had read goes too. */
function Locked({ store }: { store: StoreKind }) {
  const cache = useQueryClient();
  useEffect(
    () =>
      cache.removeQueries({
        predicate: ({ queryKey: [topic, name] }) => topic !== 'vault' && name !== 'bridge.waiting',
      }),
    [cache],
  );
  return <LockScreen store={store} />;
}

/** Once begun, the first run lasts until it says that it is done, though its first key ends the emptiness. */
function Wallet({ store, created }: { store: StoreKind; created: boolean }) {
  const [stage, setStage] = useState<'first run' | 'wallet' | 'undecided'>(
    created ? 'undecided' : 'first run',
  );
  useIdleLockReset();
  switch (stage) {
    case 'undecided':
      return <ChooseStage onDecided={setStage} />;
    case 'first run':
      return (
        <FirstRun store={store} created={created} onDone={() => startTransition(() => setStage('wallet'))} />
      );
    case 'wallet':
      return <Shell />;
  }
}

function ChooseStage({ onDecided }: { onDecided: (stage: 'first run' | 'wallet') => void }) {
  const { keys, phrases, sealedKeys } = useApiQuery('keys.list', {});
  const accounts = useApiQuery('accounts.list', {});
  const empty = keys.length + phrases.length + sealedKeys + accounts.length === 0;
  useLayoutEffect(() => onDecided(empty ? 'first run' : 'wallet'), [empty, onDecided]);
  return null;
}

/** Tells main that the user is here, so that the idle lock waits. */
function useIdleLockReset() {
  useEffect(() => {
    let last = Number.NEGATIVE_INFINITY;
    const touch = ({ timeStamp }: Event) => {
      if (timeStamp - last < TOUCH_INTERVAL_MS) return;
      last = timeStamp;
      void call('vault.touch', {});
    };
    const listening = new AbortController();
    for (const type of ['pointerdown', 'keydown', 'wheel']) {
      window.addEventListener(type, touch, { capture: true, passive: true, signal: listening.signal });
    }
    return () => listening.abort();
  }, []);
}
