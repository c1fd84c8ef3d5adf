import type { Outcome } from './outcome.ts';

/** The share of the time-out that lies between an attempt's being late and its being overdue. */
export const GRACE = 1 / 5;

/** `late`: it is time to ask another node too. `overdue`: it is not worth waiting for, once another has replied. */
type Stage = 'due' | 'late' | 'overdue';

interface AttemptHooks<T> {
  ask(node: string, signal: AbortSignal): Promise<Outcome<T>>;
  /** After how many milliseconds an attempt reaches each stage. Without them, it stays due. */
  deadlines(node: string): { late: number; overdue: number } | undefined;
  onLate(node: string): void;
}

interface Attempt<T> {
  node: string;
  stage: Stage;
  stop(): void;
  /** Set once it has ended. */
  outcome?: Promise<Outcome<T>>;
}

/** The attempts of one request that are under way, one a node at most. */
export class Attempts<T> {
  readonly #hooks: AttemptHooks<T>;
  readonly #running = new Set<Attempt<T>>();
  #wake = () => {};

  constructor(hooks: AttemptHooks<T>) {
    this.#hooks = hooks;
  }

  /** One that has ended counts as due until `next` has given its outcome. */
  get running(): { node: string; stage: Stage }[] {
    return [...this.#running].map(({ node, stage, outcome }) => ({ node, stage: outcome ? 'due' : stage }));
  }

  get isAnyDue(): boolean {
    return this.running.some(({ stage }) => stage === 'due');
  }

  start(node: string): void {
    const abort = new AbortController();
    const reach = (stage: Stage) => {
      attempt.stage = stage;
      if (stage === 'late') this.#hooks.onLate(node);
      this.#wake();
    };
    const deadlines = this.#hooks.deadlines(node);
    const timers = deadlines
      ? [setTimeout(reach, deadlines.late, 'late'), setTimeout(reach, deadlines.overdue, 'overdue')]
      : [];
    const attempt: Attempt<T> = { node, stage: 'due', stop: () => abort.abort() };
    const outcome = this.#hooks.ask(node, abort.signal);
    const end = () => {
      for (const timer of timers) clearTimeout(timer);
      attempt.outcome = outcome;
      this.#wake();
    };
    outcome.then(end, end);
    this.#running.add(attempt);
  }

  /** Waits for an attempt to end. Null if one has only reached its next stage. */
  async next(): Promise<(Outcome<T> & { node: string }) | null> {
    const findEnded = () => [...this.#running].find(({ outcome }) => outcome);
    if (!findEnded()) await new Promise<void>((resolve) => (this.#wake = resolve));
    const ended = findEnded();
    if (!ended?.outcome) return null;
    this.#running.delete(ended);
    return { ...(await ended.outcome), node: ended.node };
  }

  dropAll(): void {
    for (const attempt of this.#running) attempt.stop();
  }
}
