import { appendFileSync } from 'node:fs';

/**
 * Adds a row to the table of `npm run bench`. `ours` and `theirs` are in `unit` and come from the same run,
 * `baseline` says what `theirs` is of, and `aim` what their ratio should be. Missing an aim fails nothing.
 */
export function report({ name, unit, ours, baseline, theirs, aim = undefined }) {
  appendFileSync(
    process.env.LATCHKEY_FIGURES,
    `${JSON.stringify({ name, unit, ours, baseline, theirs, aim })}\n`,
  );
}

/** In milliseconds. */
export async function timed(work) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
