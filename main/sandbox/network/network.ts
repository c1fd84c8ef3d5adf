import type { DatabaseSync } from 'node:sqlite';
import { fromHex } from '../../../shared/bytes.ts';
import type { BlockRid, ChainRid } from '../../../shared/ids.ts';
import { Chain } from '../chain/chain.ts';
import type { ChainDefinition, NodeContext } from '../chain/definition.ts';
import { anchor, isAnchored } from './anchoring.ts';

/** Blocks that come within this time share one anchoring block. */
const ANCHORING_DELAY_MS = 250;

/** All that the sandbox runs: its chains, the addresses at which it serves them, and their anchoring. */
export class Network implements NodeContext {
  readonly definitions: ChainDefinition[];
  readonly chains: Chain[];
  readonly urls: string[] = [];
  readonly now: () => number;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    definitions: ChainDefinition[],
    open: (chain: ChainDefinition) => DatabaseSync,
    now: () => number,
  ) {
    this.definitions = definitions;
    this.now = now;
    try {
      this.chains = definitions.map((definition) => new Chain(definition, open(definition), this));
    } catch (error) {
      this[Symbol.dispose]();
      throw error;
    }
    // The last run may have ended between a block and its anchor.
    this.blockBuilt();
  }

  blockBuilt(): void {
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      try {
        this.anchorAll();
      } catch {
        // Whoever next asks for an anchor runs into the same fault, and is told of it.
      }
    }, ANCHORING_DELAY_MS);
  }

  deadlines(): number[] {
    return this.chains.flatMap((chain) => chain.deadlines);
  }

  /** Whatever looks at an anchoring chain calls this first, and so never waits for the timer. */
  anchorAll(): void {
    const [cluster, system] = [this.#withRole('cluster anchoring'), this.#withRole('system anchoring')];
    if (!cluster || !system) return;
    const others = this.chains.filter((chain) => chain !== cluster && chain !== system);
    if (!cluster.isHeld) anchor(cluster, others);
    if (!system.isHeld) anchor(system, [cluster]);
  }

  isAnchored(chain: ChainRid, block: BlockRid): boolean {
    this.anchorAll();
    const isCluster = chain === this.#withRole('cluster anchoring')?.definition.rid;
    const holder = this.#withRole(isCluster ? 'system anchoring' : 'cluster anchoring');
    return holder !== undefined && isAnchored(holder.db, fromHex(chain), fromHex(block));
  }

  [Symbol.dispose](): void {
    clearTimeout(this.#timer);
  }

  #withRole(role: ChainDefinition['role']): Chain | undefined {
    return this.chains.find(({ definition }) => definition.role === role);
  }
}
