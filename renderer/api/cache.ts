import { type Query, QueryClient, queryOptions } from '@tanstack/react-query';
import type { CallName, Input, Topic } from '../../shared/contract/index.ts';
import { isNodeFailure } from '../../shared/errors.ts';
import { call } from './call.ts';

/** An answer stays fresh until main announces its topic. */
export function createCache(): QueryClient {
  const cache = new QueryClient({
    defaultOptions: {
      // Main answers whether or not the computer is online.
      queries: { networkMode: 'always', retry: false, staleTime: Number.POSITIVE_INFINITY },
      // An action's input or result may be a secret, so none outlives its component.
      mutations: { networkMode: 'always', gcTime: 0 },
    },
  });
  const waitingToRefetch = new Set<Query>();
  /** An answer that is on its way may predate the change. It is let through, or steady news would starve it. */
  async function refetch(query: Query) {
    if (waitingToRefetch.has(query)) return;
    if (query.state.fetchStatus === 'fetching') {
      waitingToRefetch.add(query);
      await query.promise?.catch(() => undefined);
      waitingToRefetch.delete(query);
    }
    await cache.invalidateQueries({ predicate: (each) => each === query });
  }
  window.latchkey.onChange((topics) => {
    // What apps and sites are given follows the keys and their accounts.
    for (const topic of topics.includes('accounts') || topics.includes('keys')
      ? new Set([...topics, 'bridge', 'sites'])
      : topics)
      cache
        .getQueryCache()
        .findAll({ queryKey: [topic] })
        .forEach(refetch);
    // Main announces the networks when a chain can be read again. No screen should then open on an old failure.
    if (!topics.includes('networks')) return;
    for (const query of cache.getQueryCache().getAll().filter(awaitsNodes)) {
      if (query.getObserversCount() > 0) void refetch(query);
      else cache.getQueryCache().remove(query);
    }
  });
  // Asking for a further page cancels a refetch that is on its way, and would pass the old pages off as fresh.
  cache.getQueryCache().subscribe((event) => {
    const isFurtherPage =
      event.type === 'updated' && event.action.type === 'fetch' && event.action.meta?.fetchMore;
    if (isFurtherPage && event.query.state.isInvalidated) queueMicrotask(() => refetch(event.query));
  });
  return cache;
}

export function awaitsNodes({ state: { error } }: Query): boolean {
  return error !== null && isNodeFailure(error);
}

export function queryKeyOf(name: CallName, input: object) {
  return [name.split('.')[0], name, input];
}

export function queryOf<Name extends CallName>(name: Name, input: Input<Name>) {
  return queryOptions({ queryKey: queryKeyOf(name, input), queryFn: () => call(name, input) });
}

/** For an answer that changes with another topic than its own. */
export function queryWithTopic<Name extends CallName>(topic: Topic, name: Name, input: Input<Name>) {
  return queryOptions({ queryKey: [topic, name, input], queryFn: () => call(name, input) });
}
