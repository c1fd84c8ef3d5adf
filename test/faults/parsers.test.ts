import { inspect } from 'node:util';
import { createContext, Script } from 'node:vm';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { LatchkeyError } from '../../shared/errors.ts';
import { dice } from './dice.ts';
import { rounds, seed } from './form.ts';
import { mutated } from './parsers/mutation.ts';
import { READERS } from './parsers/readers.ts';
import { REPLIES } from './parsers/replies.ts';
import { SERVERS } from './parsers/servers.ts';

/** Each gives its `seeds`, `read(input, the index of its seed)`, and perhaps its `share` of the usual inputs. */
const PARSERS = { ...READERS, ...REPLIES, ...SERVERS };
const INPUTS = rounds(25, 1000);
/** It only turns work without end into a failure that names its input. */
const WATCHDOG_MS = 60_000;

const counts = { parsers: 0, inputs: 0, read: 0 };
afterAll(() => {
  if (rounds(false, true)) console.info('Fuzzed:', counts);
});

const edit = fc.noShrink(fc.noBias(fc.nat()));
const edits = fc.oneof(fc.tuple(edit), fc.array(edit, { minLength: 1, maxLength: 4 }));

test.for(Object.keys(PARSERS))(
  '%s: any input gives a value or a named error',
  { timeout: 1_800_000 },
  async (name) => {
    const { seeds, read, share = 1 } = await PARSERS[name]();

    async function isRead(index, chosen) {
      const medium = typeof seeds[index] === 'string' || ArrayBuffer.isView(seeds[index]) ? 'wrapped' : 'any';
      const input = chosen.reduce((last, each) => mutated(last, dice(each), medium), seeds[index]);
      try {
        await watched(() => read(input, index));
        return true;
      } catch (cause) {
        if (cause instanceof LatchkeyError) return false;
        throw new Error(`The input was ${inspect(input, { depth: 6, maxStringLength: 2000 })}`, { cause });
      }
    }

    expect(await isRead(0, []), 'the first seed is good input').toBe(true);
    const holds = fc.asyncProperty(fc.noBias(fc.nat(seeds.length - 1)), edits, async (index, chosen) => {
      if (await isRead(index, chosen)) counts.read++;
      counts.inputs++;
    });
    await fc.assert(holds, { seed, numRuns: Math.ceil(INPUTS * share) });
    counts.parsers++;
  },
);

const [context, script] = [createContext(), new Script('work()')];

/** A script's time-out also stops a loop or a regular expression that never yields. */
async function watched(work) {
  const stuck = Promise.withResolvers();
  const timer = setTimeout(() => stuck.reject(new Error('It never answers.')), WATCHDOG_MS);
  try {
    const answer = script.runInContext(Object.assign(context, { work }), { timeout: WATCHDOG_MS });
    await Promise.race([answer, stuck.promise]);
  } finally {
    clearTimeout(timer);
  }
}
