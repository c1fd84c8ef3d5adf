import { expect, test } from 'vitest';
import { chooseTargets, processorsOf } from '../../scripts/packaging/targets.js';
import { plainNode, prints, ROOT } from '../support/command.ts';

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

/** Runs a line of the scripts on plain Node, which is told that it is on another system and has no programs. */
function runOn(system, line) {
  const script = `Object.defineProperty(process, 'platform', { value: '${system}' }); ${line}`;
  return plainNode(['--input-type=module', '-e', script], {
    cwd: ROOT,
    env: { DISPLAY: '', WAYLAND_DISPLAY: '', PATH: '' },
  });
}

test.for([
  ['linux', false],
  ['darwin', true],
  ['win32', true],
])('with no DISPLAY, whether %s has a display is %s', async ([system, expected]) => {
  const line = "console.log((await import('./scripts/desktop.js')).hasDisplay)";
  expect(await runOn(system, line)).toEqual(prints(`${expected}\n`));
});

test.for([
  ['darwin', prints('')],
  ['win32', prints('')],
  [
    'linux',
    {
      code: 1,
      out: '',
      err: expect.stringMatching(/^Install these with your package manager first: pkg-config/),
    },
  ],
])(
  'with no package manager, the set-up on %s asks only for what that system lacks',
  async ([system, result]) => {
    const line =
      "(await import('./scripts/setup/system.js')).installSystemPackages({ virtualDesktop: true })";
    expect(await runOn(system, line)).toEqual(result);
  },
);
