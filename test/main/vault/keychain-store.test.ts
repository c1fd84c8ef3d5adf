import { execFile, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { KeychainLockedError, keychainService, keychainStore } from '../../../main/vault/keychain-store.ts';
import { quickVault } from '../../support/memory-store.ts';
import {
  itemOf,
  NEW_PASSPHRASE,
  PASSPHRASE,
  reopened,
  secretsOf,
  stockedVault,
} from '../../support/stocked-vault.ts';

const DEFAULT_FOLDER = join(tmpdir(), 'Latchkey');
const STEP = join(import.meta.dirname, '../../support/keychain-process.ts');
const run = promisify(execFile);

/** Opens the items of a data folder that no other test has. */
function ownKeychain() {
  const folder = join(tmpdir(), randomUUID());
  const open = () => keychainStore(keychainService(folder, DEFAULT_FOLDER));
  onTestFinished(async () => {
    for (const name of (await open().readAll()).keys()) await open().delete(name);
  });
  return open;
}

test('the keychain keeps one item a secret, through a restart, a removal and a passphrase change', async () => {
  const open = ownKeychain();
  const { vault, login } = await stockedVault(PASSPHRASE, open());
  await vault.removeKey(login.id);
  const secrets = await secretsOf(vault, PASSPHRASE);
  await vault.changePassphrase(PASSPHRASE, NEW_PASSPHRASE);
  expect(await secretsOf(await reopened(open(), NEW_PASSPHRASE), NEW_PASSPHRASE)).toEqual(secrets);
  const items = await open().readAll();
  expect([...items.keys()].sort()).toEqual(
    ['data-key', ...Object.keys(secrets)].map((id) => itemOf({ items }, id)).sort(),
  );
});

test('another data folder has items of its own', async () => {
  const [one, other] = [ownKeychain(), ownKeychain()];
  await quickVault(one()).create();
  expect([await quickVault(one()).status(), await quickVault(other()).status()]).toEqual(['open', 'empty']);
  expect(await other().read('absent')).toBeUndefined();
});

test('a data folder finds its items however its path is spelled', () => {
  expect(keychainService(`${DEFAULT_FOLDER}/sub/../`, DEFAULT_FOLDER)).toBe('Latchkey (default)');
  expect(keychainService(`${DEFAULT_FOLDER}2/`, DEFAULT_FOLDER)).toMatch(/^Latchkey \([0-9a-f]{16}\)$/);
  expect(keychainService(`${DEFAULT_FOLDER}2/`, DEFAULT_FOLDER)).toBe(
    keychainService(`${DEFAULT_FOLDER}2`, '/'),
  );
});

/** A Linux session in a temporary folder, with no display, whose bus starts no service by itself. */
function bareDesktop() {
  const home = mkdtempSync(join(tmpdir(), 'latchkey-bus-'));
  const address = `unix:path=${join(home, 'bus')}`;
  const { PATH, ELECTRON_RUN_AS_NODE } = process.env;
  const env = { PATH, ELECTRON_RUN_AS_NODE, HOME: home, XDG_RUNTIME_DIR: home };
  onTestFinished(() => rmSync(home, { recursive: true, force: true }));

  function start(program, args) {
    const child = spawn(program, args, { env, stdio: ['pipe', 'pipe', 'ignore'] });
    const exited = once(child, 'exit');
    const stop = () => child.kill() && exited;
    onTestFinished(stop);
    return { child, stop };
  }
  const call = (to, path, method, ...args) =>
    run('dbus-send', [`--bus=${address}`, '--print-reply', `--dest=${to}`, path, method, ...args], { env });
  const secrets = (method, arg) =>
    call(
      'org.freedesktop.secrets',
      '/org/freedesktop/secrets',
      `org.freedesktop.Secret.Service.${method}`,
      arg,
    );

  return {
    step: async (name) => JSON.parse((await run(process.execPath, [STEP, name], { env })).stdout),
    async startBus() {
      const policy =
        '<policy context="default"><allow own="*"/><allow user="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy>';
      writeFileSync(join(home, 'bus.xml'), `<busconfig><listen>${address}</listen>${policy}</busconfig>`);
      const { child } = start('dbus-daemon', [`--config-file=${join(home, 'bus.xml')}`, '--print-address']);
      await once(child.stdout, 'data');
      Object.assign(env, { DBUS_SESSION_BUS_ADDRESS: address });
    },
    async startKeyring() {
      const { child, stop } = start('gnome-keyring-daemon', [
        '--foreground',
        '--unlock',
        '--components=secrets',
      ]);
      child.stdin.end('throwaway');
      await expect
        .poll(async () => (await secrets('ReadAlias', 'string:default')).stdout)
        .toContain('/login');
      return stop;
    },
    lockKeyring: () => secrets('Lock', 'array:objpath:/org/freedesktop/secrets/collection/login'),
  };
}

// Only on Linux can a test bring its own keychain service, or take it away.
if (process.platform === 'linux') {
  describe('the message says what to do', () => {
    const NO_KEYCHAIN = {
      name: 'NoKeychainError',
      message: 'No keychain service answers. Start one, such as GNOME Keyring or KWallet, and try again.',
    };
    const LOCKED = { name: KeychainLockedError.name, message: expect.stringContaining('Unlock it') };

    test('with no session bus', async () => {
      expect(await bareDesktop().step('status')).toEqual(NO_KEYCHAIN);
    });

    test('with a bus but no keychain service', async () => {
      const desktop = bareDesktop();
      await desktop.startBus();
      expect(await desktop.step('status')).toEqual(NO_KEYCHAIN);
    });

    test('with a locked keychain, which is not taken for an empty one and loses nothing', async () => {
      const desktop = bareDesktop();
      await desktop.startBus();
      const stopKeyring = await desktop.startKeyring();
      const key = await desktop.step('create');
      await desktop.lockKeyring();
      for (const step of ['status', 'create', 'keys']) expect(await desktop.step(step)).toEqual(LOCKED);

      await stopKeyring();
      await desktop.startKeyring();
      expect(await desktop.step('keys')).toEqual([key]);
    });
  });
}
