import { EventEmitter } from 'node:events';
import { app, dialog } from 'electron';
import { beforeEach, expect, test, vi } from 'vitest';
import { reloadAfterCrashes } from '../../app/crashes.ts';
import { Files } from '../../main/io/files.ts';
import { PendingOpenRequests } from '../../main/wallet/settings/open-requests.ts';

vi.mock('electron', () => ({ app: { quit: vi.fn() }, dialog: { showMessageBox: vi.fn(async () => ({})) } }));
beforeEach(() => void vi.clearAllMocks());

/** Gives the number of times that the page is loaded again. */
function crashAt(seconds, reason = 'crashed') {
  const webContents = Object.assign(new EventEmitter(), { reload: vi.fn() });
  let now = 0;
  reloadAfterCrashes({ webContents }, 'logs', () => now);
  for (const second of seconds) {
    now = second * 1000;
    webContents.emit('render-process-gone', {}, { reason });
  }
  return webContents.reload.mock.calls.length;
}

test('a page that crashes now and then is loaded again each time', () => {
  expect(crashAt([0, 1, 2, 61, 62, 200])).toBe(6);
  expect(dialog.showMessageBox).not.toHaveBeenCalled();
});

test.for([
  ['crashes four times in a minute', [0, 1, 2, 59], 'oom', 3],
  ['cannot be launched', [0], 'launch-failed', 0],
])('a page that %s is given up, with the reason', async ([, seconds, reason, reloads]) => {
  expect(crashAt(seconds, reason)).toBe(reloads);
  expect(dialog.showMessageBox.mock.calls).toMatchObject([[{}, { detail: expect.stringContaining(reason) }]]);
  await expect.poll(() => app.quit).toHaveBeenCalledOnce();
});

test('several crashes are told of once', () => {
  const openRequests = new PendingOpenRequests(new Files(), () => {});
  openRequests.add({ kind: 'crash' });
  openRequests.add({ kind: 'crash' });
  expect([openRequests.take(), openRequests.take()]).toEqual([{ kind: 'crash' }, null]);
});
