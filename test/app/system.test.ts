import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { app, Notification } from 'electron';
import { expect, test, vi } from 'vitest';
import { desktopOf } from '../../app/desktop.ts';
import { setIdentity } from '../../app/identity.ts';

vi.mock('electron', async () => {
  const { EventEmitter } = await import('node:events');
  class Notification extends EventEmitter {
    static isSupported = vi.fn(() => true);
    show() {
      this.emit('failed', {}, 'The app is not signed');
    }
  }
  return { app: Object.assign(new EventEmitter(), { setAppUserModelId: vi.fn() }), Notification };
});

test("on Windows the program takes the id of the installer's shortcut", () => {
  const [, appId] = /^appId: (\S+)/.exec(readFileSync('electron-builder.yml', 'utf8'));
  setIdentity('linux');
  setIdentity('win32');
  expect(app.setAppUserModelId.mock.calls).toEqual([[appId]]);
});

test('a server that asks for a client certificate gets none', () => {
  app.removeAllListeners();
  setIdentity('darwin');
  const [preventDefault, choose] = [vi.fn(), vi.fn()];
  const certificates = [{ subjectName: 'Alice' }];
  app.emit('select-client-certificate', { preventDefault }, null, 'node.invalid:443', certificates, choose);
  expect([preventDefault.mock.calls, choose.mock.calls]).toEqual([[[]], [[]]]);
});

test.for([
  ['fails', true],
  ['is not supported', false],
])('where a notification %s, the icon asks for attention until the window is used', ([, isSupported]) => {
  Notification.isSupported.mockReturnValue(isSupported);
  const state = { isDestroyed: () => false, isFocused: () => false, flashFrame: vi.fn() };
  const window = Object.assign(new EventEmitter(), state);
  desktopOf(window, { note: () => {} }).notify('Shop asks for a signature', 'Open Latchkey to answer.');
  window.emit('focus');
  expect(window.flashFrame.mock.calls).toEqual([[true], [false]]);
});
