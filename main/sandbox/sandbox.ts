import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { toHex } from '../../shared/bytes.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { openDatabase } from './chain/database.ts';
import { type ChainDefinition, ridIn } from './chain/definition.ts';
import { ADMIN_KEY } from './keys.ts';
import { Network } from './network/network.ts';
import { systemChainsOf } from './network/system-chains.ts';
import { practiceChainsOf } from './practice-chains.ts';
import { serve } from './rest/server.ts';

export interface SandboxOptions {
  /** What the RIDs of its own chains follow from. */
  name?: string | undefined;
  /** 0, the default, takes any free port. */
  port?: number;
  /** How many addresses serve the chains, each as a node of the network, on the ports from `port` on. */
  nodes?: number;
  /** Without one, the chains live in memory. */
  dataDir?: string;
  now?: () => number;
  chains?: ChainDefinition[];
}

export interface Sandbox {
  url: string;
  /** Of every node, beginning with `url`. */
  urls: string[];
  adminPrivateKey: string;
  /** The dapps, and then the system chains. */
  chains: Pick<ChainDefinition, 'name' | 'iid' | 'rid' | 'library'>[];
  /** Moves the clock forward. Chain time follows with each chain's next block. */
  advanceClock(milliseconds: number): void;
  /** Builds blocks, empty or not, which moves the height and brings chain time up to the clock. */
  buildBlocks(iid: number, count?: number): void;
  /**
   * Keeps posted transactions waiting. `step` runs those that wait, and `release` also ends the hold.
   * An anchoring chain that is held anchors nothing.
   */
  holdBlocks(iid: number): { step(): void; release(): void };
  /** The directory goes on listing it, as it would a node that has crashed. */
  stopNode(index: number): Promise<void>;
  close(): Promise<void>;
}

class InvalidSandboxError extends LatchkeyError {
  override name = 'InvalidSandboxError';
}

/** The name of the sandbox inside the wallet. Release 0.1.0 gave it none, and a folder from then keeps its chains. */
export function nameInWallet(dataDir: string): string | undefined {
  const holds = (name?: string) => existsSync(join(dataDir, `${ridIn(name, 0)}.sqlite`));
  return holds() && !holds('wallet') ? undefined : 'wallet';
}

export async function startSandbox(options: SandboxOptions = {}): Promise<Sandbox> {
  const { port = 0, nodes: count = 1, dataDir, now = Date.now, name } = options;
  const dapps = options.chains ?? practiceChainsOf(name);
  // A dapp in the directory's place makes this a development node, which has no system chains.
  const definitions = dapps.some(({ iid }) => iid === 0) ? dapps : [...dapps, ...systemChainsOf(name)];
  if (new Set(definitions.flatMap(({ iid, rid }) => [iid, rid])).size < 2 * definitions.length) {
    throw new InvalidSandboxError('Each chain of a sandbox needs an iid and a RID of its own.');
  }
  let clockAhead = 0;
  await using starting = new AsyncDisposableStack();
  const open = ({ rid }: ChainDefinition) =>
    starting.use(openDatabase(dataDir && join(dataDir, `${rid}.sqlite`)));
  const network = starting.use(new Network(definitions, open, () => now() + clockAhead));
  const { chains, urls } = network;
  const listen = async (port: number) => {
    const node = starting.adopt(await serve(network, port), ({ close }) => close());
    urls.push(node.url);
    return node;
  };
  const first = await listen(port);
  const nodes = [first];
  while (nodes.length < count) nodes.push(await listen(port && port + nodes.length));
  const running = starting.move();

  const chainAt = (iid: number) => {
    const chain = chains.find(({ definition }) => definition.iid === iid);
    if (!chain) throw new InvalidSandboxError(`The sandbox has no chain ${iid}.`);
    return chain;
  };
  return {
    url: first.url,
    urls,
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
    stopNode: async (index) => nodes[index]?.close(),
    close: () => running.disposeAsync(),
  };
}
