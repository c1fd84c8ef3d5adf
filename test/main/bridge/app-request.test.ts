import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import { AppRequest } from '../../../main/bridge/app-request.ts';
import { StoreError } from '../../../main/store/errors.ts';
import { hurriedClock } from '../../support/wallet.ts';

test('an app is told that its transaction is out, though the wallet fails to look it up', async () => {
  const txRid = 'A1'.repeat(32);
  const closed = new StoreError({ name: 'StoreClosedError', message: "The wallet's database is closed." });
  const deps = {
    host: { clock: hurriedClock() },
    watcher: new EventEmitter(),
    store: { outbox: { get: () => Promise.reject(closed) } },
  };
  const request = new AppRequest(deps, null, null, { signal: new AbortController().signal });
  await expect(request.confirmation({ txRid })).rejects.toMatchObject({ code: 'unconfirmed', txRid });
});
