import { randomUUID } from 'node:crypto';
import type { Input } from '../../../shared/contract/index.ts';
import { PAYOUT_PAGE_SIZE } from '../../../shared/contract/payouts.ts';
import type { Failure } from '../../../shared/errors.ts';
import { tokensOf } from '../../chain.ts';
import { lookAlikeMarker } from '../../tokens/catalogue.ts';
import { readNames } from '../accounts/names.ts';
import type { Calls } from '../calls.ts';
import { accountIn } from '../sheets/accounts.ts';
import { textFrom } from '../sheets/sheet.ts';
import { checkChain } from './checks.ts';
import type { PayoutDependencies } from './dependencies.ts';
import { readPayout } from './reading.ts';
import { requestPayout } from './request.ts';
import { saveResult } from './result.ts';
import { checkRows, markRepeats } from './row-checks.ts';
import { PayoutRefusedError } from './split.ts';

/** A contact that is named like an EVM address must not get what a sheet sends to that address. */
const LIKE_AN_ADDRESS = /[\da-f]{40}/i;
const STOPPED: Failure = { name: 'Stopped', message: 'You stopped the payout before this was posted.' };

export function payoutCalls(deps: PayoutDependencies): Calls<'payouts'> {
  const { store, payouts, announce } = deps;

  async function find(id: string) {
    const payout = await store.payouts.get(id);
    if (payout) return payout;
    throw new PayoutRefusedError('That payout is gone, or its network is off. Load the sheet again.');
  }

  return {
    'payouts.load': (request) => payouts.working(() => load(deps, request)),
    'payouts.work': () => payouts.work,
    'payouts.list': () => store.payouts.list(),

    async 'payouts.get'({ id }) {
      const view = await store.payouts.view(id);
      return view && { ...view, delay: view.counts.queued > 0 ? payouts.delays.get(id) : null };
    },

    async 'payouts.rows'({ id, flagged, offset }) {
      const [payout, nameOf, { rows, total }] = await Promise.all([
        store.payouts.get(id),
        readNames(store),
        store.payouts.rows(id, flagged, offset, PAYOUT_PAGE_SIZE),
      ]);
      const views = rows.map((row) => {
        const to = row.payment?.to;
        return {
          ...row,
          recipient: payout && to ? { id: to, name: nameOf({ ...payout, accountId: to }) } : null,
        };
      });
      return { rows: views, total };
    },

    'payouts.draft': ({ id }) => payouts.working(async () => requestPayout(deps, await find(id))),

    async 'payouts.stop'({ id }) {
      await store.batches.withdraw(id, STOPPED);
      payouts.wake(id);
    },

    async 'payouts.discard'({ id }) {
      await find(id);
      if (!(await store.payouts.discard(id)))
        throw new PayoutRefusedError('This payout has been signed, so its record stays.');
      announce('payouts');
    },

    'payouts.saveResult': async ({ id }) => saveResult(deps, await find(id)),
  };
}

async function load(
  deps: PayoutDependencies,
  { from, source, assetId, decimalMark }: Input<'payouts.load'>,
): Promise<string> {
  const { store, chains, keyStore, files, host, payouts, announce } = deps;
  const text = await textFrom(files, source);
  const chain = await chains.reread(from.chainRid);
  checkChain(chain);
  const tokens = tokensOf(chain);
  const markLookAlike = lookAlikeMarker(tokens.catalogue);
  const [held, balances, contacts] = await Promise.all([
    keyStore.held(),
    tokens.balances(from.accountId),
    store.contacts.list(),
  ]);
  const named = new Map(
    contacts
      .filter(({ chainRid, name }) => chainRid === chain.rid && !LIKE_AN_ADDRESS.test(name))
      .map(({ name, accountId }) => [name.toLowerCase(), accountId]),
  );

  const sheet = await readPayout(text, {
    assets: await Promise.all(balances.map(({ asset }) => markLookAlike(asset))),
    assetId,
    decimalMark,
    accountIn: async (cell) => named.get(cell.toLowerCase()) ?? accountIn(cell, tokens, held),
    onProgress: (done, total) => payouts.report('Reading the rows', done, total),
  });
  const payout = {
    ...from,
    id: randomUUID(),
    genesis: chain.genesis,
    name: 'file' in source ? files.nameOf(source.file) : 'Pasted cells',
    createdAt: host.clock.now(),
    ignored: sheet.ignored,
  };
  const rows = await checkRows(deps, chain, from.accountId, sheet.rows);
  await store.payouts.add(payout, (await markRepeats(deps, chain, payout, rows)).rows);
  announce('payouts');
  return payout.id;
}
