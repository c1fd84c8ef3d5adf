import { EventEmitter, once } from 'node:events';
import { expect, test } from 'vitest';
import { AppRequest } from '../../../main/bridge/app-request.ts';
import { BridgeRefusal } from '../../../main/bridge/errors.ts';
import { Tickets } from '../../../main/bridge/tickets.ts';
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
  const request = new AppRequest(deps, null, null, { withdrawn: new AbortController().signal });
  await expect(request.confirmation({ txRid })).rejects.toMatchObject({ code: 'unconfirmed', txRid });
});

test('the wait for a block ends when the request is withdrawn, also after it has expired', async () => {
  const txRid = 'A1'.repeat(32);
  const host = { clock: hurriedClock() };
  const store = { outbox: { get: async () => ({ progress: { state: 'waiting' } }) } };
  const lapse = () => new BridgeRefusal('expired', 'Too late.');
  const ticket = new Tickets(host).issue({ owner: 'app', lifetime: 1000, lapse }, (ticket) =>
    new AppRequest({ host, store, watcher: new EventEmitter() }, null, null, ticket).confirmation({ txRid }),
  );
  host.clock.skip(1000);
  await once(ticket.signal, 'abort');

  ticket.withdraw(new BridgeRefusal('cancelled', 'The app cancelled it.'));
  await expect
    .poll(() => ticket.status, { timeout: 5000 })
    .toMatchObject({ state: 'failed', error: { code: 'unconfirmed', txRid } });
});
