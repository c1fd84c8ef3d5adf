import { useMutation, useSuspenseQuery } from '@tanstack/react-query';
import { useCallback, useRef } from 'react';
import type { CallName, Input, Output } from '../../shared/contract/index.ts';
import { toFailure } from '../../shared/errors.ts';
import { queryOf } from './cache.ts';

/** Main's answer, kept up to date. Waiting and failing are left to the nearest `QueryBoundary`. */
export function useApiQuery<Name extends CallName>(name: Name, input: Input<Name>): Output<Name> {
  return useSuspenseQuery(queryOf(name, input)).data;
}

/**
 * Something that the user sets off, with its progress and how it ended. While it is under way, `run` does
 * nothing. That goes by a ref, because a second click can come before `pending` has reached the screen.
 */
export function useAction<Result, Argument = void>(perform: (argument: Argument) => Promise<Result>) {
  const isRunning = useRef(false);
  const { run: start, ...progress } = useSetter(async (argument: Argument) => {
    try {
      return await perform(argument);
    } finally {
      isRunning.current = false;
    }
  });
  const run = useCallback(
    (argument: Argument) => {
      if (isRunning.current) return;
      isRunning.current = true;
      start(argument);
    },
    [start],
  );
  return { ...progress, run };
}

/** An action that only sets a value. Setting it twice does no harm and the last value counts, so no run is dropped. */
export function useSetter<Result, Argument>(perform: (argument: Argument) => Promise<Result>) {
  const { mutate, isPending, error, data, variables } = useMutation({ mutationFn: perform });
  return {
    run: mutate,
    pending: isPending,
    failure: error && toFailure(error),
    result: data,
    argument: variables,
  };
}
