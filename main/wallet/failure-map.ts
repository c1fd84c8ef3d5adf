import { isDeepStrictEqual } from 'node:util';
import type { Failure } from '../../shared/errors.ts';

/** What is going wrong in the background just now, by what it concerns. `changed` is called only for news. */
export class FailureMap<Key> {
  readonly #failures = new Map<Key, Failure | null>();
  readonly #changed: () => void;

  constructor(changed: () => void) {
    this.#changed = changed;
  }

  get(key: Key): Failure | null {
    return this.#failures.get(key) ?? null;
  }

  set(key: Key, failure: Failure | null): void {
    if (isDeepStrictEqual(failure, this.get(key))) return;
    this.#failures.set(key, failure);
    this.#changed();
  }
}
