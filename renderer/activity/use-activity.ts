import { keepPreviousData, useInfiniteQuery, useQueryClient } from '@tanstack/react-query';
import { type ActivityCursor, type ActivityFilter, oncePerKey } from '../../shared/contract/activity.ts';
import { toFailure } from '../../shared/errors.ts';
import { queryKeyOf, queryOf } from '../api/cache.ts';
import { call } from '../api/call.ts';

/** The pages read so far as one list, newest first. */
export function useActivity(filter: ActivityFilter) {
  const cache = useQueryClient();
  const { data, error, hasNextPage, isFetching, isPlaceholderData, fetchNextPage } = useInfiniteQuery({
    queryKey: queryKeyOf('activity.list', filter),
    queryFn: ({ pageParam }: { pageParam: ActivityCursor | null }) =>
      call('activity.list', { ...filter, after: pageParam }),
    initialPageParam: null,
    getNextPageParam: ({ next }) => next,
    initialData() {
      // Home has the first page of the whole list.
      const latest = cache.getQueryState(queryOf('activity.list', { account: null, after: null }).queryKey);
      const isFresh = latest?.fetchStatus === 'idle' && !latest.isInvalidated;
      const isWhole = Object.values(filter).every(
        (value) => value === null || value === undefined || value === '',
      );
      return isFresh && isWhole && latest.data ? { pages: [latest.data], pageParams: [null] } : undefined;
    },
    placeholderData: keepPreviousData,
    // Comparing thousands of rows with their former selves costs more than drawing those in view again.
    structuralSharing: false,
    gcTime: 0,
  });
  return {
    items: data && oncePerKey(data.pages.flatMap(({ items }) => items)),
    /** Whether the items are still those of the filter before. */
    isBehind: isPlaceholderData,
    failure: error && toFailure(error),
    /** Null at the end, while a page is on its way, and after a failure. */
    readMore: hasNextPage && !isFetching && !error ? fetchNextPage : null,
  };
}
