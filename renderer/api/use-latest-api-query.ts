import { keepPreviousData, skipToken, useQuery } from '@tanstack/react-query';
import type { CallName, Input } from '../../shared/contract/index.ts';
import { toFailure } from '../../shared/errors.ts';
import { queryKeyOf } from './cache.ts';
import { call } from './call.ts';

const withBigInts = (_: string, value: unknown) => (typeof value === 'bigint' ? `${value}` : value);

/** Main's answer to a form that is being filled in. The last one stays until the next has come. */
export function useLatestApiQuery<Name extends CallName>(name: Name, input: Input<Name> | null) {
  const { data, error } = useQuery({
    queryKey: queryKeyOf(name, input ?? {}),
    queryKeyHashFn: (key) => JSON.stringify(key, withBigInts),
    queryFn: input ? () => call(name, input) : skipToken,
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  return { data: input ? data : undefined, failure: error && toFailure(error) };
}
