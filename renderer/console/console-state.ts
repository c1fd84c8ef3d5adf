import { useSuspenseQuery } from '@tanstack/react-query';
import { createContext, use } from 'react';
import type { Answer, Filled, Pasted } from '../../shared/contract/console.ts';
import type { ChainView } from '../../shared/contract/networks.ts';
import type { AccountId, SignerId } from '../../shared/ids.ts';
import { type Callable, findCallable } from '../../shared/rell.ts';
import { queryWithTopic } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { createKeyedState } from '../ui/keyed-state.ts';
import { blankCall, conformCall } from './entries.ts';

export type View = 'query' | 'operation' | 'blocks' | 'kept';

const ONE_ACCOUNT =
  'Its account: the operation joins a transaction that has one already. Check it under “Add auth for”.';

export interface CallItem {
  id: string;
  call: Filled;
}

interface StoredState {
  view: View;
  query: CallItem | null;
  /** The pages of the query's answer so far, and the one that is shown. */
  pages: Answer[];
  page: number;
  operations: CallItem[];
  /** Whether the next operation that is opened joins the transaction, or starts a new one. */
  adding: boolean;
  /** These two are undefined until the user has chosen. */
  account: AccountId | null | undefined;
  signers: SignerId[] | undefined;
  /** What the line that began this transaction asked for. It outranks `account`, and ends with the transaction. */
  pastedAuth: Pasted['auth'];
  keepFor: number | null;
  /** What the last pasted line lost. */
  ignored: string[];
  /** What each call's form held last. */
  history: ReadonlyMap<string, Filled>;
}

const useStoredState = createKeyedState<StoredState>({
  view: 'query',
  query: null,
  pages: [],
  page: 0,
  operations: [],
  adding: false,
  account: undefined,
  signers: undefined,
  pastedAuth: null,
  keepFor: null,
  ignored: [],
  history: new Map(),
});

export function keyOfCall({ kind, mount }: Pick<Callable, 'kind' | 'mount'>): string {
  return `${kind} ${mount}`;
}

/** All that is open and typed in the Console for one chain. */
export function useConsoleState(chain: ChainView) {
  // An update of a chain is announced under `networks`.
  const structure = useSuspenseQuery(
    queryWithTopic('networks', 'console.structure', { chainRid: chain.rid }),
  ).data;
  // Read here, so that a form opens with no wait and can be typed into at once.
  const accounts = useApiQuery('accounts.list', {}).filter((account) => account.chain.rid === chain.rid);
  const contacts = useApiQuery('contacts.list', {}).filter(({ chainRid }) => chainRid === chain.rid);
  const { keys } = useApiQuery('keys.list', {});
  const [state, update] = useStoredState(chain.rid);
  const set = (change: Partial<StoredState>) => update((before) => ({ ...before, ...change }));
  const callableOf = ({ kind, mount }: Filled) => findCallable(structure, kind, mount);
  const current = ({ id, call }: CallItem) => ({
    id,
    call: conformCall(call, callableOf(call), structure.structs),
  });
  /** The call from which a relative name starts. */
  const opened = (state.view === 'operation' ? state.operations.at(-1) : state.query)?.call;

  return {
    ...state,
    chain,
    structure,
    wallet: { accounts, contacts, keys },
    query: state.query && current(state.query),
    operations: state.operations.map(current),
    opened,
    set,
    callableOf,

    open(callable: Callable) {
      const call = state.history.get(keyOfCall(callable)) ?? blankCall(callable, structure.structs);
      update((before) => ({ ...withOpened(before, [call]), ignored: [] }));
    },

    async paste(line: string) {
      const reading = call('console.paste', { chainRid: chain.rid, line, from: opened?.mount ?? '' });
      const { calls, auth, ignored } = await reading.catch((error: unknown) => {
        update(withFormClosed);
        throw error;
      });
      update((before) => {
        const opened = { ...withOpened(before, calls), ignored };
        if (opened.view === 'query') return opened;
        if (!before.adding) return { ...opened, pastedAuth: auth };
        // A transaction has one account, and the operations before this one must keep theirs.
        const differs = (auth?.account ?? null) !== (before.pastedAuth?.account ?? null);
        return differs ? { ...opened, ignored: [...ignored, ONE_ACCOUNT] } : opened;
      });
    },

    /** Shows the last of these pages, unless another query has been opened meanwhile. */
    showPages({ id }: CallItem, pages: Answer[]) {
      update((before) => (before.query?.id === id ? { ...before, pages, page: pages.length - 1 } : before));
    },

    edit(item: CallItem) {
      const renewed = (each: CallItem) => (each.id === item.id ? item : each);
      update((before) => ({
        ...before,
        query: before.query && renewed(before.query),
        operations: before.operations.map(renewed),
        history: new Map(before.history).set(keyOfCall(item.call), item.call),
      }));
    },
  };
}

function withOpened(state: StoredState, calls: Filled[]): StoredState {
  const items = calls.map((call) => ({ id: crypto.randomUUID(), call }));
  const history = new Map([...state.history, ...calls.map((call) => [keyOfCall(call), call] as const)]);
  if (items[0]?.call.kind === 'query')
    return { ...state, history, view: 'query', query: items[0], pages: [] };
  const staying = state.adding ? state : { operations: [], pastedAuth: null };
  return {
    ...state,
    history,
    view: 'operation',
    operations: [...staying.operations, ...items],
    pastedAuth: staying.pastedAuth,
  };
}

/** The last form would pass for a refused line's. A transaction that is being added to stays. */
function withFormClosed(state: StoredState): StoredState {
  const cleared = { ...state, ignored: [] };
  if (state.view === 'query') return { ...cleared, query: null, pages: [] };
  return state.view === 'operation' && !state.adding
    ? { ...cleared, operations: [], pastedAuth: null }
    : cleared;
}

type ConsoleState = ReturnType<typeof useConsoleState>;

export const ConsoleContext = createContext<ConsoleState | null>(null);

export function useConsole(): ConsoleState {
  const consoleState = use(ConsoleContext);
  if (!consoleState) throw new Error("Only the Console's parts can read its state.");
  return consoleState;
}
