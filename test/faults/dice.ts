import { hash } from 'node:crypto';
import { seed as suiteSeed } from './form.ts';

/** Random choices that follow from a seed and a name, so that one test's do not shift another's. */
export function dice(name, seed = suiteSeed) {
  let thrown = 0;
  const bytes = () => hash('sha256', `${seed} ${name} ${thrown++}`, 'buffer');
  const fraction = () => bytes().readUInt32BE() / 2 ** 32;
  const below = (limit) => Math.floor(fraction() * limit);
  return { bytes, fraction, below, pick: (choices) => choices[below(choices.length)] };
}
