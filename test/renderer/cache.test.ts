import { InfiniteQueryObserver, QueryObserver } from '@tanstack/react-query';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createCache, queryKeyOf, queryOf } from '../../renderer/api/cache.ts';
import { call } from '../../renderer/api/call.ts';

/** A cache whose main answers only when the test says so. */
function cacheWithSlowMain() {
  const [asked, listeners] = [[], []];
  const call = () => new Promise((resolve) => asked.push((value) => resolve({ ok: true, value })));
  vi.stubGlobal('window', { latchkey: { call, onChange: (listener) => listeners.push(listener) } });
  return { cache: createCache(), asked, announce: (topic) => listeners[0]([topic]) };
}

test('an answer on its way is shown despite steady news, and then asked for once more', async () => {
  const { cache, asked, announce } = cacheWithSlowMain();
  const observer = new QueryObserver(cache, queryOf('accounts.list', {}));
  const stop = observer.subscribe(() => {});
  const shown = () => observer.getCurrentResult().data;

  for (let news = 0; news < 3; news++) announce('accounts');
  asked[0]('first');
  await expect.poll(() => [shown(), asked.length]).toEqual(['first', 2]);
  asked[1]('second');
  await expect.poll(() => [shown(), asked.length]).toEqual(['second', 2]);
  stop();
});

test('a change between one screen and the next reaches the next, though an old answer was on its way', async () => {
  const { cache, asked, announce } = cacheWithSlowMain();
  const waiting = queryOf('bridge.waiting', {});
  const leaveSidebar = new QueryObserver(cache, waiting).subscribe(() => {});
  leaveSidebar();
  announce('bridge');
  asked[0](0);
  await expect.poll(() => cache.getQueryData(waiting.queryKey)).toBe(0);

  const lockScreen = new QueryObserver(cache, waiting);
  const stop = lockScreen.subscribe(() => {});
  await expect.poll(() => asked.length).toBe(2);
  asked[1](1);
  await expect.poll(() => lockScreen.getCurrentResult().data).toBe(1);
  stop();
});

test('a change to a list is not lost when a further page is asked for at the same moment', async () => {
  const { cache, asked, announce } = cacheWithSlowMain();
  const list = new InfiniteQueryObserver(cache, {
    queryKey: queryKeyOf('approvals.log', {}),
    queryFn: ({ pageParam }) => call('approvals.log', { after: pageParam }),
    initialPageParam: null,
    getNextPageParam: (page) => page,
  });
  const stop = list.subscribe(() => {});
  const shown = () => list.getCurrentResult().data?.pages;
  const answer = async (index, page) => {
    await expect.poll(() => asked.length).toBe(index + 1);
    asked[index](page);
  };
  await answer(0, 'old first');
  await expect.poll(shown).toEqual(['old first']);

  announce('approvals');
  await expect.poll(() => asked.length).toBe(2);
  void list.fetchNextPage();
  await answer(2, 'old second');
  await answer(3, 'new first');
  await answer(4, 'new second');
  await expect.poll(shown).toEqual(['new first', 'new second']);
  stop();
});

test('a question that the nodes failed is asked again when a chain is back, and no other that failed is', async () => {
  const listeners = [];
  const failures = { 'assets.list': 'NodeUnreachableError', 'relayRecords.scopes': 'KeychainError' };
  const call = vi.fn(async (name) => ({ ok: false, failure: { name: failures[name], message: '' } }));
  vi.stubGlobal('window', { latchkey: { call, onChange: (listener) => listeners.push(listener) } });
  const cache = createCache();
  const observers = Object.keys(failures).map((name) => new QueryObserver(cache, queryOf(name, {})));
  for (const observer of observers) onTestFinished(observer.subscribe(() => {}));
  const statuses = () => observers.map((observer) => observer.getCurrentResult().status);
  await expect.poll(statuses).toEqual(['error', 'error']);

  call.mockResolvedValue({ ok: true, value: [] });
  listeners[0](['networks']);
  await expect.poll(statuses).toEqual(['success', 'error']);
});
