import type { OpenRequest } from '../../../shared/contract/settings.ts';
import type { Files } from '../../io/files.ts';
import type { Announce } from '../calls.ts';

const MAX_WAITING = 10;

/** What the menu or the system hands the wallet. The window gets a handle in place of a path. */
export type OpenEvent = Exclude<OpenRequest, { kind: 'file' }> | { kind: 'path'; path: string };

/** What the window is asked to show. It waits here while the wallet is locked or a dialog is open. */
export class PendingOpenRequests {
  readonly #files: Files;
  readonly #announce: Announce;
  #waiting: OpenRequest[] = [];

  constructor(files: Files, announce: Announce) {
    this.#files = files;
    this.#announce = announce;
  }

  add(event: OpenEvent): void {
    const openRequest: OpenRequest =
      event.kind === 'path' ? { kind: 'file', file: this.#files.admit(event.path).file } : event;
    if (openRequest.kind === 'crash' && this.#waiting.some(({ kind }) => kind === 'crash')) return;
    // Of several ways to a screen, only the last is still wanted.
    const kept = this.#waiting.filter(({ kind }) => kind !== 'screen' && kind !== 'search');
    this.#waiting = [...kept, openRequest].slice(-MAX_WAITING);
    this.#announce('system');
  }

  take(): OpenRequest | null {
    return this.#waiting.shift() ?? null;
  }
}
