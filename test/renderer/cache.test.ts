import { QueryObserver } from '@tanstack/react-query';
import { expect, test, vi } from 'vitest';
import { createCache, queryOf } from '../../renderer/api/cache.ts';

test('an answer on its way is shown despite steady news, and then asked for once more', async () => {
  const [asked, listeners] = [[], []];
  const call = () => new Promise((resolve) => asked.push((value) => resolve({ ok: true, value })));
  vi.stubGlobal('window', { latchkey: { call, onChange: (listener) => listeners.push(listener) } });
  const observer = new QueryObserver(createCache(), queryOf('accounts.list', {}));
  const stop = observer.subscribe(() => {});
  const shown = () => observer.getCurrentResult().data;

  for (let news = 0; news < 3; news++) listeners[0](['accounts']);
  asked[0]('first');
  await expect.poll(() => [shown(), asked.length]).toEqual(['first', 2]);
  asked[1]('second');
  await expect.poll(() => [shown(), asked.length]).toEqual(['second', 2]);
  stop();
});
