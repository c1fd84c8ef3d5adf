import { afterEach, expect, test, vi } from 'vitest';
import { chooseTargets, processorsOf } from '../../scripts/packaging/targets.js';

const { platform } = process;
const pretend = (value) => Object.defineProperty(process, 'platform', { value });
afterEach(() => {
  pretend(platform);
  vi.resetModules();
  vi.unstubAllEnvs();
});

test.for([
  ['linux', ['deb', 'tar.gz', 'AppImage'], ['x64']],
  ['darwin', ['dmg', 'zip'], ['x64', 'arm64']],
  ['win32', ['nsis', 'zip'], ['x64']],
])('%s has its own packages', ([system, targets, processors]) => {
  expect([chooseTargets(system, []), processorsOf(system, 'x64')]).toEqual([{ targets }, processors]);
});

test("another system's target is refused by name", () => {
  expect(chooseTargets('linux', ['deb', 'dmg']).refusal).toMatch(/"dmg" cannot be built on this system/);
});

test.for([
  ['linux', false],
  ['darwin', true],
  ['win32', true],
])('with no DISPLAY, whether %s has a display is %s', async ([system, expected]) => {
  pretend(system);
  vi.stubEnv('DISPLAY', '').stubEnv('WAYLAND_DISPLAY', '');
  expect((await import('../../scripts/desktop.js')).hasDisplay).toBe(expected);
});

test.for(['darwin', 'win32'])('the set-up runs no package manager on %s', async (system) => {
  const spawnSync = vi.fn();
  vi.doMock('node:child_process', () => ({ spawnSync, spawn: spawnSync }));
  const { installSystemPackages } = await import('../../scripts/setup/system.js');
  vi.doUnmock('node:child_process');
  pretend(system);
  installSystemPackages({ virtualDesktop: true, browser: true });
  expect(spawnSync).not.toHaveBeenCalled();
});
