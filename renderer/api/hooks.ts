import { useMutation, useSuspenseQuery } from '@tanstack/react-query';
import type { CallName, Input, Output } from '../../shared/contract/index.ts';
import { toFailure } from '../../shared/errors.ts';
import { queryOf } from './cache.ts';

/** Main's answer, kept up to date. Waiting and failing are left to the nearest `QueryBoundary`. */
export function useApiQuery<Name extends CallName>(name: Name, input: Input<Name>): Output<Name> {
  return useSuspenseQuery(queryOf(name, input)).data;
}

/** Something that the user sets off, with its progress and how it ended. */
export function useAction<Result, Argument = void>(perform: (argument: Argument) => Promise<Result>) {
  const { mutate, isPending, error, data, variables } = useMutation({ mutationFn: perform });
  return {
    run: mutate,
    pending: isPending,
    failure: error && toFailure(error),
    result: data,
    argument: variables,
  };
}
