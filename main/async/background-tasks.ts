/** Work that goes on with nobody waiting for it. It does nothing until it is started. */
export interface BackgroundTask {
  start(): Promise<void>;
  /** Takes up all that is stored as under way. It ends when that has begun. */
  wakeAll?(): Promise<void>;
  stop(): Promise<void>;
}

/** The one list through which background work starts, wakes and stops. */
export class BackgroundTasks<Name extends string = string> {
  readonly #tasks: Record<Name, BackgroundTask>;

  constructor(tasks: Record<Name, BackgroundTask>) {
    this.#tasks = tasks;
  }

  /** All of them in their order, or only those that are named. */
  async start(only?: Name[]): Promise<void> {
    for (const task of only?.map((name) => this.#tasks[name]) ?? this.#all) await task.start();
  }

  /** For when work may have become possible: after a restore, an unlock or the computer's sleep. */
  async wake(): Promise<void> {
    for (const task of this.#all) await task.wakeAll?.();
  }

  async stop(): Promise<void> {
    await Promise.all(this.#all.map((task) => task.stop()));
  }

  get #all(): BackgroundTask[] {
    return Object.values(this.#tasks);
  }
}
