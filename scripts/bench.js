// npm run bench                  every file in test/bench, one at a time, ending with a table
// npm run bench -- [filter…]     those whose names match, with vitest's arguments
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg } from 'node:os';
import { join } from 'node:path';
import { buildIfStale } from './bundle.js';
import { vitest } from './runners.js';
import { installCometBft } from './setup/cometbft.js';
import { setUp } from './setup/index.js';
import { cache } from './setup/run.js';

/** @typedef {{ name: string, unit: string, ours: number, baseline: string, theirs: number | null, aim?: string }} Figure */

const cometBft = installCometBft();
const electron = setUp({ virtualDesktop: true, browser: true });
await buildIfStale();
await cometBft;

const file = join(cache, 'figures.jsonl');
writeFileSync(file, '');
const [load = 0] = loadavg();
const args = ['--project=bench', '--no-file-parallelism', ...process.argv.slice(2)];
process.exitCode = await vitest(electron, args, { LATCHKEY_FIGURES: file });

/** @type {Figure[]} */
const figures = readFileSync(file, 'utf8')
  .split('\n')
  .filter(Boolean)
  .map((line) => JSON.parse(line));
const shown = (/** @type {number} */ value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });
const rows = [
  ['Measure', 'Latchkey', 'Baseline', '', 'Ratio', 'Aim'],
  ...figures.map(({ name, unit, ours, baseline, theirs, aim = '' }) => {
    const [other, ratio] = theirs === null ? ['', ''] : [`${shown(theirs)} ${unit}`, shown(ours / theirs)];
    return [name, `${shown(ours)} ${unit}`, other, baseline, ratio, aim];
  }),
];
const widthOf = (/** @type {number} */ column) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
console.log(
  `\n${availableParallelism()} cores of ${cpus()[0]?.model}, load ${load.toFixed(1)} before the run, ${electron.label}\n`,
);
for (const row of rows) {
  const cells = row.map((cell, column) => cell.padEnd(widthOf(column)));
  console.log(cells.join('  ').trimEnd());
}
