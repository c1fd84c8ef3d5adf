/** Tasks that share a key run one after another, in their order. Others run side by side. */
export class KeyedMutex {
  readonly #last = new Map<string, Promise<void>>();

  /** All keys are claimed in one go, so two tasks cannot wait for each other. */
  async run<Result>(keys: string[], task: () => Promise<Result>): Promise<Result> {
    const earlier = new Set(keys.map((key) => this.#last.get(key)));
    const done = Promise.withResolvers<void>();
    for (const key of keys) this.#last.set(key, done.promise);
    try {
      await Promise.all(earlier);
      return await task();
    } finally {
      for (const key of keys) if (this.#last.get(key) === done.promise) this.#last.delete(key);
      done.resolve();
    }
  }
}

/** Runs the tasks that it is given one at a time, in order. One that fails does not stop the next. */
export function createMutex() {
  const mutex = new KeyedMutex();
  return <Result>(task: () => Promise<Result>) => mutex.run(['all'], task);
}
