import { test } from 'vitest';
import { App, emptyKeychain } from '../e2e/support/app.ts';
import { temporaryFolder } from '../support/wallet.ts';
import { report } from './figures.ts';
import { startBusyNode } from './scale/node.ts';
import { longestStall, memoryOf } from './scale/stopwatch.ts';
import { exporting, firstSync, medians, screens, scrolling, searches } from './scale/tour.ts';

const FULL = { chains: 20, rows: 100_000 };
const TENTH = { chains: 2, rows: 10_000 };

const ANSWER = { unit: 'ms', aim: 'within 100 ms' };
const TASK = { unit: 'ms', aim: 'under 50 ms' };
const WHOLE = { unit: 'ms', aim: 'at most 10' };

/** Takes a wallet of this size through everything, and gives each figure with its unit and aim. */
async function measure(size) {
  const figures = new Map();
  const note = (kind, values) => {
    for (const [name, value] of Object.entries(values)) figures.set(name, { ...kind, value });
  };
  await using node = await startBusyNode(size);
  await using stack = new AsyncDisposableStack();
  const app = new App(temporaryFolder(), { ELECTRON_RUN_AS_NODE: undefined, NODE_COMPILE_CACHE: undefined });
  stack.defer(() => emptyKeychain(app.home));
  await app.start();
  stack.defer(() => app.quit());

  const sync = await firstSync(app, node);
  note(WHOLE, { 'first sync': sync.time });
  note(TASK, { "first sync, main's longest stall": sync.stall });
  note(ANSWER, { 'first sync, the slowest answer': sync.slowestAnswer });

  // Before a chain hangs, which would take half of the smaller wallet's chains and a twentieth of the other's.
  const exported = await exporting(app, size.rows);
  note(WHOLE, { export: exported.time });
  note(TASK, { "export, main's longest stall": exported.stall });

  node.hang(node.chains.at(-1));
  node.pays = true;
  const stall = await longestStall(app, async () => {
    note(ANSWER, await medians(() => screens(app)));
    note(ANSWER, await medians(() => searches(app)));
    note(TASK, { 'scrolling Activity, the longest task': await scrolling(app, 'Activity', 250) });
    note(TASK, { 'scrolling Home, the longest task': await scrolling(app, 'Home', 20) });
  });
  note(TASK, { "all that, main's longest stall": stall });

  note({ ...WHOLE, unit: 'MB' }, { memory: await memoryOf(app) });
  return figures;
}

test('100 accounts on 20 chains with 100,000 rows, beside a tenth of that', async () => {
  const tenth = await measure(TENTH);
  for (const [name, { value, unit, aim }] of await measure(FULL)) {
    const theirs = tenth.get(name).value;
    report({ name: `Scale: ${name}`, unit, ours: value, baseline: 'a tenth of the size', theirs, aim });
  }
});
