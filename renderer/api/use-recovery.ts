import { useQueryClient } from '@tanstack/react-query';
import { useEffect, useMemo } from 'react';
import { awaitsNodes } from './cache.ts';
import { call } from './call.ts';

const RETRY_MS = 3000;

/**
 * Asks the question that ended in this error again and again, until a node answers it. Any other failure is left
 * to the user: it would only come again, and asking may make the keychain prompt.
 */
export function useRecovery(error: unknown, onRecovered: () => void): void {
  const queries = useQueryClient().getQueryCache();
  const failed = useMemo(() => queries.getAll().find(({ state }) => state.error === error), [queries, error]);
  useEffect(() => {
    if (!failed) return;
    let timer: number | undefined;
    let isShown = true;
    const retryLater = () => {
      if (!isShown) return;
      if (!awaitsNodes(failed)) return onRecovered();
      // A screen that the user returns to has waited already.
      const waited = Math.abs(Date.now() - failed.state.errorUpdatedAt);
      timer = window.setTimeout(() => failed.fetch().then(recovered, retryLater), RETRY_MS - waited);
    };
    const recovered = () => {
      if (isShown) onRecovered();
      // Main would go on calling the chain unreadable until its own next try.
      call('accounts.refresh', {}).catch(() => undefined);
    };
    if (awaitsNodes(failed)) retryLater();
    return () => {
      isShown = false;
      window.clearTimeout(timer);
    };
  }, [failed, onRecovered]);
}
