import type { QueryClient } from '@tanstack/react-query';
import { queryOf } from '../api/cache.ts';
import { USE_QUERIES } from './sidebar.tsx';

/**
 * Asks at once for all that the sidebar and Home show. Left to themselves they would ask one thing after
 * another, and the page would be rendered anew for each.
 */
export async function prefetchHome(cache: QueryClient): Promise<void> {
  const status = queryOf('vault.status', {});
  await cache.prefetchQuery(status);
  if (cache.getQueryData(status.queryKey)?.state !== 'open') return;
  await Promise.all([
    cache.prefetchQuery(queryOf('settings.get', {})),
    ...USE_QUERIES.map((query) => cache.prefetchQuery(query)),
    cache.prefetchQuery(queryOf('keys.list', {})),
    cache.prefetchQuery(queryOf('accounts.list', {})),
    cache.prefetchQuery(queryOf('networks.list', {})),
    cache.prefetchQuery(queryOf('networks.notices', {})),
    cache.prefetchQuery(queryOf('activity.unproven', {})),
    cache.prefetchQuery(queryOf('bridge.waiting', {})),
    cache.prefetchQuery(queryOf('activity.list', { account: null, after: null })),
    cache.prefetchQuery(queryOf('crossChain.list', {})),
    cache.prefetchQuery(queryOf('attention.list', {})),
    cache.prefetchQuery(queryOf('payouts.payrolls', {})),
    cache.prefetchQuery(queryOf('alarms.list', {})),
    cache.prefetchQuery(queryOf('teams.list', {})),
    cache.prefetchQuery(queryOf('proposals.list', { onlyOpen: true })),
    cache.prefetchQuery(queryOf('registration.list', {})),
  ]);
}
