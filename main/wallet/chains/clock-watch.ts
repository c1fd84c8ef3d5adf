import type { ChainRid } from '../../../shared/ids.ts';
import type { Clock } from '../../async/clock.ts';
import type { LastBlock } from '../../postchain/rest/chain.ts';

/** Half of a transaction's lifetime. */
const TOLERANCE_MS = 5 * 60_000;

interface ClockSample {
  height: number;
  at: number;
  aheadBy: number | null;
}

/** Holds this computer's clock, from which deadlines and expiries are counted, against the chains' blocks. */
export class ClockWatch {
  readonly #clock: Clock;
  readonly #changed: () => void;
  readonly #samples = new Map<ChainRid, ClockSample>();

  constructor(clock: Clock, changed: () => void) {
    this.#clock = clock;
    this.#changed = changed;
  }

  /** The least by which the clock is ahead, or below zero behind. Null if the chain shows nothing wrong. */
  aheadOf(rid: ChainRid): number | null {
    return this.#samples.get(rid)?.aheadBy ?? null;
  }

  note(rid: ChainRid, last: LastBlock): void {
    const [before, at] = [this.#samples.get(rid), this.#clock.now()];
    const aheadBy = judge(before, last, at);
    this.#samples.set(rid, { height: last.height, at, aheadBy });
    if (Math.sign(aheadBy ?? 0) !== Math.sign(before?.aheadBy ?? 0)) this.#changed();
  }
}

function judge(
  before: ClockSample | undefined,
  { height, timestamp }: LastBlock,
  now: number,
): number | null {
  if (timestamp - now > TOLERANCE_MS) return now - timestamp;
  if (!before || now < before.at) return null;
  // An idle chain's last block is old by any clock. Only one that was made since the last look tells.
  if (height <= before.height) return before.aheadBy !== null && before.aheadBy > 0 ? before.aheadBy : null;
  return before.at - timestamp > TOLERANCE_MS ? before.at - timestamp : null;
}
