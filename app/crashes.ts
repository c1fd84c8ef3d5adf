import { app, type BrowserWindow, dialog } from 'electron';

const MAX_RELOADS = 3;
const WITHIN_MS = 60_000;

/** All that matters is in main, so a page that crashed is loaded again, unless it keeps crashing. */
export function reloadAfterCrashes(window: BrowserWindow, logFolder: string, now: () => number): void {
  let crashes: number[] = [];
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit') return;
    crashes = [...crashes.filter((time) => now() - time < WITHIN_MS), now()];
    if (reason !== 'launch-failed' && crashes.length <= MAX_RELOADS) return window.webContents.reload();
    void dialog
      .showMessageBox(window, {
        type: 'error',
        title: 'Latchkey',
        message: 'The window cannot be kept open',
        detail: `Its process ended (${reason}). Your keys and all that you approved are unharmed, and what is under way goes on at the next start.\n\nFree some memory, or restart the computer, and try again. The log is in ${logFolder}.`,
        buttons: ['Quit'],
      })
      .finally(() => app.quit());
  });
}
