import { expect, test } from 'vitest';
import { KeyedMutex } from '../../../main/async/mutex.ts';
import { Poller } from '../../../main/async/poller.ts';

/** A poller whose pauses end only when the test says so. */
function pollerOf(step, keys = []) {
  const [pauses, reported] = [[], []];
  const clock = {
    now: () => 0,
    sleep: (milliseconds) => new Promise((end) => pauses.push({ milliseconds, end })),
  };
  const poller = new Poller({ clock, report: (error) => reported.push(error), keys: async () => keys, step });
  return { poller, pauses, reported };
}

test('a key that is woken during its run runs once more, and holds up no other key', async () => {
  const [runs, gate] = [[], Promise.withResolvers()];
  const { poller } = pollerOf(
    async (key) => {
      runs.push(key);
      return key === 'slow' ? gate.promise : null;
    },
    ['slow'],
  );
  await poller.start();
  await poller.run('quick');
  const again = Promise.all([poller.run('slow'), poller.run('slow')]);
  expect(runs).toEqual(['slow', 'quick']);
  gate.resolve(null);
  await again;
  expect(runs).toEqual(['slow', 'quick', 'slow']);
});

test('a step that throws is reported and run again, and a wake begins the count of repeats anew', async () => {
  const { poller, pauses, reported } = pollerOf(async (_, { repeats }) => {
    if (repeats === 1) throw new Error('Once');
    return 100 + repeats;
  });
  await poller.start();
  await poller.run('key');
  for (const length of [2, 3]) {
    pauses.at(-1).end();
    await expect.poll(() => pauses).toHaveLength(length);
  }
  await poller.run('key');
  expect(pauses.map(({ milliseconds }) => milliseconds)).toEqual([100, 15_000, 102, 100]);
  expect(reported).toMatchObject([{ message: 'Once' }]);
});

test('before its start a poller runs only what is waited for, and after its stop nothing', async () => {
  const runs = [];
  const { poller, pauses } = pollerOf(async (key) => runs.push(key));
  poller.wake('woken');
  await poller.run('asked');
  await poller.stop();
  await poller.start();
  await poller.run('late');
  expect([runs, pauses]).toEqual([['asked'], []]);
});

test('a task waits for those that share one of its keys, also after a failure, and for no other', async () => {
  const [mutex, done, gate] = [new KeyedMutex(), [], Promise.withResolvers()];
  const first = mutex.run(['a', 'b'], () => gate.promise);
  const second = mutex.run(['c', 'b'], async () => done.push('second'));
  await mutex.run(['d'], async () => done.push('third'));
  gate.reject(new Error('No'));
  await Promise.allSettled([first, second]);
  expect(done).toEqual(['third', 'second']);
});
