import { useQuery, useQueryClient } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import type { AccountRef } from '../../shared/contract/call.ts';
import type { Recipient } from '../../shared/contract/payments.ts';
import { LatchkeyError, toFailure } from '../../shared/errors.ts';
import type { AccountId, ChainRid } from '../../shared/ids.ts';
import { queryOf } from '../api/cache.ts';

const TYPING_PAUSE_MS = 300;

export type RecipientState = ReturnType<typeof useRecipient>;

/** Turns typed text into an account. Only an answer for the very text in the field is ever shown or used. */
export function useRecipient(
  from: AccountRef,
  toChain: ChainRid,
  typed: string,
  setTyped: (typed: string) => void,
) {
  const cache = useQueryClient();
  const [paused, setPaused] = useState(typed);
  const [pickedId, pick] = useState<AccountId>();
  useEffect(() => {
    const timer = setTimeout(() => setPaused(typed), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);

  const blank = typed.trim() === '';
  const lookup = { ...queryOf('payments.findRecipient', { from, toChain, typed }), gcTime: 0 };
  const {
    data: matches = [],
    error,
    isLoading,
  } = useQuery({ ...lookup, enabled: !blank && paused === typed });
  const chosenOf = (found: Recipient[]) =>
    found.length === 1 ? found[0] : found.find(({ id }) => id === pickedId);

  /** Null where the field itself says what is wrong. */
  async function resolve(): Promise<Recipient | null> {
    const found = blank ? null : await cache.fetchQuery(lookup).catch(() => null);
    if (!found) return null;
    const chosen = chosenOf(found);
    if (!chosen) throw new LatchkeyError('Choose which of that key’s accounts to pay.');
    return chosen;
  }

  const failure = error && toFailure(error);
  return {
    typed,
    setTyped,
    blank,
    searching: isLoading,
    failure,
    matches,
    chosen: chosenOf(matches),
    pick,
    resolve,
  };
}
