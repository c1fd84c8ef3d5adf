import { expect, test } from '../e2e/support/test.ts';
import { dice } from './dice.ts';
import { rotatingSeed, rounds } from './form.ts';
import { JOBS } from './kills/jobs.ts';
import { underTrap } from './kills/trap.ts';
import { User } from './kills/user.ts';

const KILLS = rounds(2, 200);
const LONGEST_PAUSE_MS = 8;
const KINDS = Object.keys(JOBS);
/** The kinds take turns, and so do the variants of each. After this many turns every variant has had one. */
const FULL_CYCLE = KINDS.length * Math.max(...Object.values(JOBS).map((variants) => variants.length));

test(`${KILLS} kills in mid-work lose no key, lose or double no payment, and leave the database whole`, async ({
  app,
  node,
}) => {
  test.setTimeout(300_000 + KILLS * 60_000);
  const seed = rotatingSeed(Math.ceil(FULL_CYCLE / KILLS));
  console.log(`To repeat these kills, set LATCHKEY_SEED=${seed}`);
  const random = dice('kills', seed);
  const user = new User(app, node, random);
  await user.setUp();

  const momentsOf = new Map();
  const kills = [];
  let misses = 0;
  while (kills.length < KILLS) {
    // Each seed goes on where the one before it ends.
    const turn = Math.abs(seed - 1) * KILLS + kills.length;
    const kind = KINDS[turn % KINDS.length];
    const job = JOBS[kind][Math.floor(turn / KINDS.length) % JOBS[kind].length];
    // A job's first run is not cut short, and tells how many moments it has.
    const fatal = momentsOf.has(job) ? 1 + random.below(momentsOf.get(job)) : 0;
    const pause = LONGEST_PAUSE_MS * random.fraction() ** 2;

    await test.step(`${kind}, at moment ${fatal}`, async () => {
      const { work, check } = await job(user);
      const { isDone, killedAt, moments } = await underTrap(app, work, { fatal, pause });
      if (!isDone) kills.push(`${kind}, ${killedAt}`);
      else if (fatal > 0) misses++;
      if (killedAt) await user.comeBack();
      else momentsOf.set(job, moments);
      expect(momentsOf.get(job)).toBeGreaterThan(3);
      await check();
      await user.checkNothingIsLost();
    });
    // Only a kill inside the work counts. A run can have fewer moments than the one before, but seldom has.
    expect(misses).toBeLessThan(3 + KILLS / 10);
  }

  const tally = [...new Set(kills)]
    .sort()
    .map((at) => `${kills.filter((each) => each === at).length} × ${at}`);
  console.log([`Seed ${seed}: ${kills.length} kills in mid-work, ${misses} too late`, ...tally].join('\n  '));
});
