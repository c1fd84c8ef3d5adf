import { LatchkeyError } from '../../shared/errors.ts';
import { type Chain, lifeOf } from '../chain.ts';
import type { LastBlock } from '../postchain/rest/chain.ts';
import type { Store } from '../store/store.ts';

/** How many of the wallet's newest transactions have their blocks checked along with the checkpoint. */
export const MAX_CHECKED = 10;

export class NodeBehindError extends LatchkeyError {
  override name = 'NodeBehindError';

  constructor(last: LastBlock, seen: Remembered) {
    super(
      `The node is behind: it is at block ${last.height}, and Latchkey has seen block ${seen.height}. If the node was restored from a snapshot, Latchkey corrects its records once the chain makes a new block.`,
    );
  }
}

export type Remembered = Pick<LastBlock, 'height' | 'timestamp'>;

/** Gives the error for a node whose last block is older than one that the wallet has seen signed. */
export async function lagOf(store: Store, chain: Chain, last: LastBlock): Promise<NodeBehindError | null> {
  const life = lifeOf(chain);
  const { checkpoint } = await store.trust.get(life);
  const landings = await store.outbox.landings(life, last.timestamp - 1, MAX_CHECKED);
  const seen = [...landings.filter(({ proven }) => proven), ...(checkpoint ? [checkpoint] : [])].find(
    ({ height, timestamp }) => last.height < height && last.timestamp <= timestamp,
  );
  return seen ? new NodeBehindError(last, seen) : null;
}
