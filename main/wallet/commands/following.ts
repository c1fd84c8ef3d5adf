import { once } from 'node:events';
import type { Standing } from '../../../shared/commands.ts';
import type { CrossChainProgress } from '../../../shared/contract/cross-chain.ts';
import type { TxRid } from '../../../shared/ids.ts';
import { since } from '../../async/clock.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { receiptOf } from '../../signing/outbox.ts';
import type { UsedId } from '../../store/tables/command-ids.ts';
import type { OutboxRecord } from '../../store/tables/outbox.ts';
import { type Caller, CommandError, type Run } from './caller.ts';
import type { Job } from './once.ts';

const LOOK_EVERY_MS = 250;
const CONCLUDING_SECONDS = 10;

const DOING: Partial<Record<OutboxRecord['progress']['state'], string>> = {
  sending: 'Sending',
  throttled: 'Waiting for the account’s rate limit',
  checking: 'Waiting for a proof of its block',
  unknown: 'Waiting for a node to answer',
};

/** One look at what was signed. `doing` is what it waits for, if waiting is of use. */
export interface Look extends Standing {
  doing?: string;
}

type Waiter = Pick<Run, 'deps'> & { caller: Pick<Caller, 'signal' | 'tell'> };

/** Looks again at each of the watcher's verdicts, until the end, or until `step` has stood still for `wait` seconds. */
export async function waitFor(
  { deps: { host, watcher }, caller }: Waiter,
  wait: number,
  look: () => Promise<Look & { step?: number }>,
): Promise<Standing> {
  let moved = { step: 0, at: host.clock.now() };
  for (;;) {
    const looked = new AbortController();
    const signal = AbortSignal.any([looked.signal, caller.signal]);
    const news = [once(watcher, 'transaction', { signal }), host.clock.sleep(LOOK_EVERY_MS, signal)];
    const next = Promise.race(news).catch(() => undefined);
    try {
      const { doing, step = 0, ...standing } = await look();
      if (step !== moved.step) moved = { step, at: host.clock.now() };
      if (!doing || caller.signal.aborted || since(moved.at, host.clock) >= wait * 1000) return standing;
      caller.tell({ doing });
      await next;
    } finally {
      looked.abort();
    }
  }
}

/**
 * Has the watcher look at these transactions, and waits for the verdicts that are near. Those take several looks in a
 * row, which a wallet that lives for a second would never make.
 */
export async function conclude(waiter: Waiter, txRids: TxRid[]): Promise<void> {
  const { watcher } = waiter.deps;
  await mapConcurrently(txRids, (txRid) => watcher.outboxPoller.run(txRid));
  await waitFor(waiter, CONCLUDING_SECONDS, async () => ({
    ...{ state: 'unknown', cause: null },
    doing: txRids.some((txRid) => watcher.verdicts.isNear(txRid))
      ? 'Checking earlier transactions'
      : undefined,
  }));
}

/** For a job that signs one transaction. If that `crosses` to another chain, it is followed there. */
export function oneTransaction(run: Run, crosses = false): Pick<Job, 'resume' | 'follow'> {
  const { store, watcher, crossChain } = run.deps;
  async function entryOf({ txRid }: UsedId): Promise<OutboxRecord> {
    const entry = txRid && (await store.outbox.get(txRid));
    if (entry) return entry;
    throw new CommandError('The wallet no longer has the transaction that was signed under this id.');
  }

  return {
    async resume(used) {
      const { txRid, provisional } = await entryOf(used);
      if (provisional) await conclude(run, [txRid]);
      const entry = await entryOf(used);
      if (receiptOf(entry).canRetry && entry.progress.state !== 'unknown') await watcher.retry(txRid);
      if (crosses) crossChain.takeUp(entry);
    },
    follow: (used, wait) =>
      waitFor(run, wait, async () => {
        const look = lookAt(await entryOf(used));
        if (!crosses || look.state !== 'confirmed') return look;
        const crossing = (await store.crossChain.list()).find(({ txRid }) => txRid === look.txRid);
        return { ...look, ...lookAcross(crossing?.progress), step: crossing?.progress.reached };
      }),
  };
}

function lookAt({ txRid, progress, live, provisional }: OutboxRecord): Look {
  if (progress.state === 'confirmed') {
    const { height, proven } = progress;
    return { state: 'confirmed', cause: null, txRid: progress.txRid, height, proven, live };
  }
  const known = { cause: 'cause' in progress ? progress.cause : null, txRid, live };
  // A refusal is no ending: whoever has the bytes can post them again.
  if (progress.state === 'rejected' || progress.state === 'expired')
    return { state: live || provisional ? 'unknown' : 'failed', ...known };
  return { state: 'unknown', ...known, doing: DOING[progress.state] ?? 'Waiting for a block' };
}

function lookAcross(progress: CrossChainProgress | undefined): Look {
  const because = (message: string) => ({ name: 'CrossChainError', message });
  switch (progress?.state) {
    case 'arrived':
      return { state: 'confirmed', cause: null };
    case 'closing':
      return { state: 'confirmed', cause: null, doing: 'Telling the first chain that it has arrived' };
    case 'unclaimed':
      return { state: 'confirmed', cause: because('The tokens wait there until their account is opened.') };
    case 'refunded':
      return { state: 'failed', cause: because('The tokens did not arrive, and have come back.') };
    case 'overdue':
    case 'returning':
      return {
        state: 'unknown',
        cause: because(
          'The tokens did not arrive in time. A wallet with this key offers to take them back, on Home.',
        ),
      };
    default:
      return {
        state: 'unknown',
        cause:
          progress?.state === 'held up'
            ? progress.cause
            : because('The tokens have left, and have not arrived yet.'),
        doing: 'Moving to the other chain',
      };
  }
}
