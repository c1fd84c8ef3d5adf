import { useInfiniteQuery } from '@tanstack/react-query';
import type { ActivityCursor } from '../../shared/contract/activity.ts';
import type { AccountRef } from '../../shared/contract/call.ts';
import { toFailure } from '../../shared/errors.ts';
import { keyOf } from '../api/cache.ts';
import { call } from '../api/call.ts';

/** The pages read so far as one list, newest first. */
export function useActivity(account: AccountRef | null) {
  const { data, error, hasNextPage, isFetching, fetchNextPage } = useInfiniteQuery({
    queryKey: keyOf('activity.list', { account }),
    queryFn: ({ pageParam }: { pageParam: ActivityCursor | null }) =>
      call('activity.list', { account, after: pageParam }),
    initialPageParam: null,
    getNextPageParam: ({ next }) => next,
    gcTime: 0,
  });
  return {
    items: data?.pages.flatMap(({ items }) => items),
    failure: error && toFailure(error),
    /** Null at the end, while a page is on its way, and after a failure. */
    readMore: hasNextPage && !isFetching && !error ? fetchNextPage : null,
  };
}
