import { useSyncExternalStore } from 'react';

const listeners = new Set<() => void>();

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Makes a hook like `useState`, whose value for each key lasts while the window is open. None is stored. */
export function createKeyedState<T>(initial: T) {
  const values = new Map<string, T>();
  return function useKeyedState(key: string) {
    const read = () => values.get(key) ?? initial;
    function update(change: (before: T) => T) {
      values.set(key, change(read()));
      for (const listener of listeners) listener();
    }
    return [useSyncExternalStore(subscribe, read), update] as const;
  };
}
