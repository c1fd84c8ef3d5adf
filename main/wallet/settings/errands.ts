import type { Errand } from '../../../shared/contract/settings.ts';
import type { Files } from '../../io/files.ts';
import type { Announce } from '../calls.ts';

const MAX_WAITING = 10;

/** What the menu or the system hands the wallet. The window gets a handle in place of a path. */
export type Arrival = Exclude<Errand, { kind: 'file' }> | { kind: 'path'; path: string };

/** What the window is asked to show. It waits here while the wallet is locked or a dialog is open. */
export class Errands {
  readonly #files: Files;
  readonly #announce: Announce;
  #waiting: Errand[] = [];

  constructor(files: Files, announce: Announce) {
    this.#files = files;
    this.#announce = announce;
  }

  add(arrival: Arrival): void {
    const errand: Errand =
      arrival.kind === 'path' ? { kind: 'file', file: this.#files.admit(arrival.path).file } : arrival;
    if (errand.kind === 'crash' && this.#waiting.some(({ kind }) => kind === 'crash')) return;
    // Of several screens, only the last is still wanted.
    this.#waiting = [...this.#waiting.filter(({ kind }) => kind !== 'screen'), errand].slice(-MAX_WAITING);
    this.#announce('system');
  }

  take(): Errand | null {
    return this.#waiting.shift() ?? null;
  }
}
