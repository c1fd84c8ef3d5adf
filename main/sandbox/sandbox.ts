import { join } from 'node:path';
import { toHex } from '../../shared/bytes.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { Chain } from './chain/chain.ts';
import { openDatabase } from './chain/database.ts';
import type { ChainDefinition } from './chain/definition.ts';
import { ADMIN_KEY } from './keys.ts';
import { emptyChainZero, practiceChains } from './practice-chains.ts';
import { serve } from './rest/server.ts';

export interface SandboxOptions {
  /** 0, the default, takes any free port. */
  port?: number;
  /** Without one, the chains live in memory. */
  dataDir?: string;
  now?: () => number;
  chains?: ChainDefinition[];
}

export interface Sandbox {
  url: string;
  adminPrivateKey: string;
  chains: Pick<ChainDefinition, 'name' | 'iid' | 'rid' | 'library'>[];
  /** Moves the clock forward. Chain time follows with each chain's next block. */
  advanceClock(milliseconds: number): void;
  /** Builds blocks, empty or not, which moves the height and brings chain time up to the clock. */
  buildBlocks(iid: number, count?: number): void;
  /** Keeps posted transactions waiting. `step` runs those that wait, and `release` also ends the hold. */
  holdBlocks(iid: number): { step(): void; release(): void };
  close(): Promise<void>;
}

class InvalidSandboxError extends LatchkeyError {
  override name = 'InvalidSandboxError';
}

export async function startSandbox(options: SandboxOptions = {}): Promise<Sandbox> {
  const { port = 0, dataDir, now = Date.now, chains: definitions = practiceChains } = options;
  if (new Set(definitions.flatMap(({ iid, rid }) => [iid, rid])).size < 2 * definitions.length) {
    throw new InvalidSandboxError('Each chain of a sandbox needs an iid and a RID of its own.');
  }
  let clockAhead = 0;
  using starting = new DisposableStack();
  const chains = definitions.map((definition) => {
    const database = starting.use(openDatabase(dataDir && join(dataDir, `${definition.rid}.sqlite`)));
    return new Chain(definition, database, () => now() + clockAhead);
  });
  if (!definitions.some(({ iid }) => iid === 0)) {
    chains.push(new Chain(emptyChainZero, starting.use(openDatabase()), now));
  }
  const node = await serve(chains, port);
  const databases = starting.move();

  const chainAt = (iid: number) => {
    const chain = chains.find(({ definition }) => definition.iid === iid);
    if (!chain) throw new InvalidSandboxError(`The sandbox has no chain ${iid}.`);
    return chain;
  };
  return {
    url: node.url,
    adminPrivateKey: toHex(ADMIN_KEY),
    chains: definitions.map(({ name, iid, rid, library }) => ({ name, iid, rid, library })),
    advanceClock(milliseconds) {
      clockAhead += milliseconds;
    },
    buildBlocks(iid, count = 1) {
      for (let built = 0; built < count; built++) chainAt(iid).buildBlock({ mayBeEmpty: true });
    },
    holdBlocks(iid) {
      const chain = chainAt(iid);
      chain.isHeld = true;
      return {
        step: () => chain.buildBlock(),
        release() {
          chain.isHeld = false;
          chain.buildBlock();
        },
      };
    },
    async close() {
      await node.close();
      databases.dispose();
    },
  };
}
