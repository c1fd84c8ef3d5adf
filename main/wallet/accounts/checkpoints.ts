import type { TxRid } from '../../../shared/ids.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { memoize } from '../../async/memoize.ts';
import { type Chain, lifeOf } from '../../chain.ts';
import type { LastBlock } from '../../postchain/rest/chain.ts';
import { MAX_CHECKED, NodeBehindError, type Remembered } from '../../signing/lag.ts';
import type { Verifier } from '../../signing/verifier.ts';
import type { Watcher } from '../../signing/watcher.ts';
import type { Store } from '../../store/store.ts';
import type { Announce } from '../calls.ts';
import type { Host } from '../host.ts';

/** A verdict is dated by this computer's clock, and a block by the chain's. */
const CLOCK_SKEW_MS = 10 * 60_000;

interface Dependencies {
  host: Host;
  store: Store;
  announce: Announce;
  verifier: Verifier;
  watcher: Watcher;
}

/**
 * Holds a chain's last block against the signed blocks that the wallet remembers, and then remembers it. Tells whether
 * the chain has lost some of them. Only its signers can show that, by signing other blocks in their place.
 */
export async function advanceCheckpoint(deps: Dependencies, chain: Chain, last: LastBlock): Promise<boolean> {
  const { host, store, verifier, watcher, announce } = deps;
  const life = lifeOf(chain);
  const { checkpoint, abandoned } = await store.trust.get(life);
  if (checkpoint?.rid === last.rid) return false;
  const head = await verifier.signers.block(chain, last.height);
  if (!head || abandoned.includes(head.timestamp)) return false;

  const isLost = memoize(
    async ({ height, timestamp }: Remembered) => {
      if (height > head.height) return timestamp < head.timestamp;
      const block = height === head.height ? head : await verifier.signers.block(chain, height);
      if (!block) throw new NodeBehindError(last, head);
      return block.timestamp !== timestamp;
    },
    ({ timestamp }) => timestamp,
  );
  const recent = checkpoint ? await store.outbox.landings(life, checkpoint.timestamp, MAX_CHECKED) : [];
  const remembered = [...recent.filter(({ proven }) => proven), ...(checkpoint ? [checkpoint] : [])];
  const areLost = await mapConcurrently(remembered, isLost);
  const lost = remembered.filter((_, i) => areLost[i]);
  if (lost.length === 0) {
    if (head.timestamp > (checkpoint?.timestamp ?? -1)) await store.trust.set(life, { checkpoint: head });
    return false;
  }

  const newest = Math.max(...lost.map(({ timestamp }) => timestamp));
  const undone: TxRid[] = [];
  let kept = 0;
  for (const landing of await store.outbox.landings(life, 0, -1)) {
    if (await isLost(landing)) {
      lost.push(landing);
      undone.push(landing.txRid);
    } else if (landing.timestamp < newest) {
      kept = landing.height;
      break;
    }
  }
  const times = lost.map(({ timestamp }) => timestamp).sort((a, b) => a - b);
  const from = times[0] ?? 0;
  await store.trust.set(life, { abandoned: times });
  const ended = await store.outbox.setBack(life, from - CLOCK_SKEW_MS, kept);
  for (const txRid of [...undone, ...ended]) await watcher.recheck(txRid);
  await store.crossChain.setBack(life);
  await store.notices.add({
    chainRid: chain.rid,
    kind: 'set back',
    noticedAt: host.clock.now(),
    details: [],
  });
  // Last, so that after a crash it is all done again.
  await store.trust.set(life, { checkpoint: head });
  announce('networks', 'activity', 'crossChain');
  return true;
}
