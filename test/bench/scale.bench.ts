import { test } from 'vitest';
import { App, emptyKeychain } from '../e2e/support/app.ts';
import { temporaryFolder } from '../support/wallet.ts';
import { report } from './figures.ts';
import { startBusyNode } from './scale/node.ts';
import { longestStall, memoryOf } from './scale/stopwatch.ts';
import {
  exporting,
  FROM_THE_CHAIN,
  firstSync,
  medians,
  rereading,
  screens,
  scrolling,
  searches,
} from './scale/tour.ts';

const FULL = { chains: 20, rows: 100_000 };
const TENTH = { chains: 2, rows: 10_000 };

const SIMPLEST = 'Settings';

/** Reads and exports the history of a wallet of this size, and leaves it running for `then`. */
async function measure(size, then = async () => {}) {
  await using node = await startBusyNode(size);
  await using stack = new AsyncDisposableStack();
  const app = new App(temporaryFolder(), { ELECTRON_RUN_AS_NODE: undefined, NODE_COMPILE_CACHE: undefined });
  stack.defer(() => emptyKeychain(app.home));
  await app.start();
  stack.defer(() => app.quit());

  const sync = await firstSync(app, node);
  const exported = await exporting(app, size.rows);
  const memory = await memoryOf(app);
  await then(app, node);
  return [
    ['first reading of history', sync.time, 'ms', 'at most 10'],
    ["first reading, main's CPU time", sync.cpu, 'ms', 'at most 10'],
    ["first reading, main's longest stall", sync.stall, 'ms', 'under 50 ms'],
    ['first reading, the slowest answer', sync.slowestAnswer, 'ms', 'within 100 ms'],
    ['export', exported.time, 'ms', 'at most 10'],
    ["export, main's longest stall", exported.stall, 'ms', 'under 50 ms'],
    ['memory after both', memory, 'MB', 'at most 10'],
  ];
}

/** Screens, searches and scrolling, while one chain hangs. */
async function use(app, node) {
  const note = (name, ours, rest) => report({ name: `Scale: ${name}`, unit: 'ms', ours, ...rest });
  const task = { baseline: '', theirs: null, aim: 'under 50 ms' };
  node.hang(node.chains.at(-1));
  const stall = await longestStall(app, async () => {
    const { [SIMPLEST]: theirs, ...others } = await medians(async () => ({
      ...(await screens(app)),
      ...(await searches(app)),
    }));
    for (const [name, time] of Object.entries(others))
      note(name, time, { baseline: `opening ${SIMPLEST}`, theirs, aim: 'at most 1.5' });
    for (const [name, time] of Object.entries(await medians(() => screens(app, FROM_THE_CHAIN))))
      note(`${name}, until the chain has answered`, time, { baseline: `opening ${SIMPLEST}`, theirs });
    note('scrolling Activity, the longest task', await scrolling(app, 'Activity', 250), task);
    note('scrolling Home, the longest task', await scrolling(app, 'Home', 20), task);
  });
  note("all that, main's longest stall", stall, task);
  node.forges = true;
  note("reading 50,000 rows again, main's longest stall", await rereading(app), task);
}

test('100 accounts on 20 chains with 100,000 rows, beside a tenth of that', async () => {
  const tenth = await measure(TENTH);
  for (const [i, [name, ours, unit, aim]] of (await measure(FULL, use)).entries())
    report({ name: `Scale: ${name}`, unit, ours, baseline: 'a tenth of the size', theirs: tenth[i][1], aim });
});
