import { EventEmitter } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { app, Notification } from 'electron';
import { expect, test, vi } from 'vitest';
import { autostartOf } from '../../app/autostart.ts';
import { desktopOf } from '../../app/desktop.ts';
import { setIdentity } from '../../app/identity.ts';
import { temporaryFolder } from '../support/wallet.ts';

vi.mock('electron', async () => {
  const { EventEmitter } = await import('node:events');
  class Notification extends EventEmitter {
    static isSupported = vi.fn(() => true);
    show() {
      this.emit('failed', {}, 'The app is not signed');
    }
  }
  return {
    app: Object.assign(new EventEmitter(), {
      setAppUserModelId: vi.fn(),
      isPackaged: true,
      commandLine: { hasSwitch: () => false },
    }),
    Notification,
  };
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

test('on Linux each data folder has an autostart entry of its own, whose command is quoted', async () => {
  const config = temporaryFolder();
  vi.stubEnv('XDG_CONFIG_HOME', config);
  const [usual, other] = ['/usual', '/my $5 100%'].map((dataFolder) =>
    autostartOf('linux', { dataFolder, defaultFolder: '/usual' }),
  );
  await usual.set(true);
  expect([usual.isOn(), other.isOn()]).toEqual([true, false]);
  await other.set(true);
  await usual.set(false);
  const entries = readdirSync(join(config, 'autostart')).map((name) =>
    readFileSync(join(config, 'autostart', name), 'utf8'),
  );
  expect(entries).toEqual([
    expect.stringContaining(
      String.raw`Exec="env" "LATCHKEY_HOME=/my \\$5 100%%" "${process.execPath}" "--at-login"`,
    ),
  ]);
  vi.unstubAllEnvs();
});
