// npm test                         the unit and the real-window tests, ending with one line of totals
// npm test -- unit [filter…]       vitest alone, with its arguments
// npm test -- e2e [filter…]        Playwright alone, with its arguments
// npm test -- packages [filter…]   builds, installs and uses the packages; on Linux, as root
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildIfStale } from './bundle.js';
import { playwright, vitest } from './runners.js';
import { installCometBft } from './setup/cometbft.js';
import { setUp } from './setup/index.js';
import { cache, say, stop } from './setup/run.js';

const [suite, ...args] = process.argv.slice(2);
const finished = new AbortController();
void installCometBft(finished.signal);
const electron = setUp({ virtualDesktop: true, browser: suite !== 'unit' });
await buildIfStale();
say(`Using ${electron.label}`);

// One stream of window tests is too long. On Linux each gets a desktop, and so a clipboard, of its own.
const shards = process.platform === 'linux' && args.length === 0 ? 2 : 1;
const windowRuns = Array.from({ length: shards }, (_, i) => ({
  suite: 'e2e',
  name: `e2e-${i + 1}`,
  run: () => playwright('e2e', [`--shard=${i + 1}/${shards}`, ...args], `e2e-${i + 1}`),
  count: countPlaywright,
}));
const all = [
  {
    suite: 'unit',
    name: 'unit',
    run: () => vitest(electron, ['--project=unit', ...args]),
    count: countVitest,
  },
  ...windowRuns,
  { suite: 'packages', name: 'packages', run: () => playwright('packages', args), count: countPlaywright },
];
// The packages are installed on the machine itself, as root, so they are tested only when asked for.
const usual = ['unit', 'e2e', ...(process.env.LATCHKEY_TEST_PACKAGES ? ['packages'] : [])];
const chosen = all.filter((each) => (suite ? [suite] : usual).includes(each.suite));
if (chosen.length === 0) stop('Usage: npm test [-- unit|e2e|packages [filter…]]');

let passed = 0;
let failed = 0;
// Side by side: a window's tests wait as much as they compute.
const runs = chosen.map(async ({ name, run, count }) => {
  const report = join(cache, `${name}.json`);
  rmSync(report, { force: true });
  const exitCode = await run();
  const counts = readCounts(report, count);
  passed += counts.passed;
  // A run that breaks outside any test still fails.
  failed += Math.max(counts.failed, exitCode === 0 ? 0 : 1);
});
await Promise.all(runs);
finished.abort();
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;

/**
 * @param {string} report
 * @param {(json: string) => { passed: number, failed: number }} count
 */
function readCounts(report, count) {
  try {
    return count(readFileSync(report, 'utf8'));
  } catch {
    return { passed: 0, failed: 1 };
  }
}

/**
 * A skipped test counts as a failure, unless a filter asked for the skipping.
 * @param {string} json
 */
function countVitest(json) {
  /** @type {{ numTotalTests: number, numPassedTests: number, numFailedTests: number }} */
  const { numTotalTests, numPassedTests, numFailedTests } = JSON.parse(json);
  return { passed: numPassedTests, failed: args.length ? numFailedTests : numTotalTests - numPassedTests };
}

/** @param {string} json */
function countPlaywright(json) {
  /** @type {{ stats: { expected: number, unexpected: number, flaky: number, skipped: number } }} */
  const { stats } = JSON.parse(json);
  return { passed: stats.expected, failed: stats.unexpected + stats.flaky + stats.skipped };
}
