import { since } from '../async/clock.ts';
import type { BridgeDependencies } from './dependencies.ts';

/** However much is asked, the user is interrupted at most this often. */
const QUIET_MS = 10_000;

/** Tells the user that something waits: a count for the badges, and a system notification. */
export class RequestNotifier {
  readonly #deps: BridgeDependencies;
  #waiting = 0;
  #notifiedAt = Number.NEGATIVE_INFINITY;

  constructor(deps: BridgeDependencies) {
    this.#deps = deps;
  }

  get waiting(): number {
    return this.#waiting;
  }

  /** The title may be seen on a locked screen, so it says who asks and nothing of what. */
  async whileWaiting<Answer>(answered: Promise<Answer>, title: string): Promise<Answer> {
    const { host, keyStore } = this.#deps;
    this.#count(1);
    if (since(this.#notifiedAt, host.clock) >= QUIET_MS) {
      this.#notifiedAt = host.clock.now();
      host.desktop.notify(title, `${keyStore.isLocked ? 'Unlock' : 'Open'} Latchkey to answer.`);
    }
    return answered.finally(() => this.#count(-1));
  }

  #count(change: number): void {
    this.#waiting += change;
    this.#deps.host.desktop.setBadge(this.#waiting);
    this.#deps.announce('bridge');
  }
}
