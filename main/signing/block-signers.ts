import { equalBytes, fromHex, toHex } from '../../shared/bytes.ts';
import { Cause, LatchkeyError } from '../../shared/errors.ts';
import type { ChainRid } from '../../shared/ids.ts';
import { type Clock, since } from '../async/clock.ts';
import { type Chain, type ChainProvider, lifeOf } from '../chain.ts';
import { type BlockHeader, decodeWitness, type Witness } from '../postchain/block.ts';
import type { Directory } from '../postchain/directory.ts';
import { merkleHash } from '../postchain/merkle.ts';
import { quorum } from '../postchain/nodes/majority.ts';
import { ignoreNodeError } from '../postchain/polling.ts';
import { headerOf } from '../postchain/proofs/blocks.ts';
import { InvalidProofError } from '../postchain/proofs/errors.ts';
import { signersIn } from '../postchain/proofs/prove.ts';
import { checkWitness, readable } from '../postchain/proofs/verify.ts';
import type { LastBlock } from '../postchain/rest/chain.ts';
import type { Store } from '../store/store.ts';
import type { ChainLife } from '../store/tables/chains.ts';
import type { Trust } from '../store/tables/trust.ts';

/** For how long the directory's last answer serves later blocks. */
const NAMED_FOR_MS = 2 * 60_000;

/** The nodes are too old, or too new, to give what a proof needs. */
export class NoProofsError extends LatchkeyError {
  override name = Cause.noProofs;

  constructor() {
    super('The nodes of this chain give no proofs.');
  }
}

export class SignersChangedError extends LatchkeyError {
  override name = 'SignersChangedError';

  constructor() {
    super(
      'The block is signed by other keys than this chain’s were, and those have not handed over to them.',
    );
  }
}

interface Dependencies {
  store: Store;
  chains: ChainProvider;
  clock: Clock;
}

interface Signed {
  header: BlockHeader;
  witness: Witness;
}

/** Knows whose signatures make a chain's blocks: those that its directory names, or else those pinned at first sight. */
export class BlockSigners {
  readonly #deps: Dependencies;
  readonly #named = new Map<ChainRid, { keys: Uint8Array[]; height: number; at: number }>();

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /** Has `check` verify a block's signatures against its signers. Where the known ones fail, they may have changed. */
  async verify<Result>(signed: Signed, check: (signers: Uint8Array[]) => Result): Promise<Result> {
    const { chains } = this.#deps;
    const { chainRid } = signed.header;
    const directory = await chains.directoryOf(chainRid);
    if (directory) return this.#byDirectory(directory, signed, check);
    return this.#byPins(await chains.open(chainRid), signed, check);
  }

  /** The block at a height, once its signatures hold. Null if the nodes do not have it. */
  async block({ client, rid, genesis }: Chain, height: number): Promise<LastBlock | null> {
    if (!showsBlocks({ rid, genesis })) throw new NoProofsError();
    const block = await client.blockAt(height);
    if (!block) return null;
    const header = headerOf(block, rid);
    const witness = readable('witness', () => decodeWitness(block.witness));
    await this.verify({ header, witness }, (signers) => checkWitness(witness, header.rid, signers));
    return { rid: header.rid, height, timestamp: header.timestamp };
  }

  async #byDirectory<Result>(
    directory: Directory,
    { header: { chainRid, height } }: Signed,
    check: (signers: Uint8Array[]) => Result,
  ): Promise<Result> {
    const { clock } = this.#deps;
    const last = this.#named.get(chainRid);
    const isFresh = last && height >= last.height && since(last.at, clock) < NAMED_FOR_MS;
    const held = isFresh && attempt(check, last.keys);
    if (held) return held.result;
    const asked = directory.byMajority().signers(chainRid, height);
    // A chain stays usable while its directory is not.
    const keys = last ? ((await asked.catch(ignoreNodeError)) ?? last.keys) : await asked;
    const result = check(keys);
    this.#named.set(chainRid, { keys, height, at: clock.now() });
    return result;
  }

  /**
   * A header commits to its configuration, which names the signers. So new ones are believed where enough of the
   * known ones have signed that header. If too many have changed since, the blocks between show each step.
   */
  async #byPins<Result>(
    chain: Chain,
    { header: { height, extra }, witness }: Signed,
    check: (signers: Uint8Array[]) => Result,
  ): Promise<Result> {
    let known = await this.#pinnedAt(chain, height);
    const held = attempt(check, known.keys.map(fromHex));
    if (held) return held.result;

    const configuration = await chain.client.configuration({ height });
    const keys = signersIn(configuration) ?? known.keys.map(fromHex);
    const result = check(keys);
    const { config_hash: stated } = extra;
    const isStated =
      stated instanceof Uint8Array &&
      ([1, 2] as const).some((version) => equalBytes(merkleHash(configuration, version), stated));
    if (!isStated) throw new SignersChangedError();
    const { trust } = this.#deps.store;
    while (!vouches(witness, known.keys)) {
      const between = Math.ceil((known.height + height) / 2);
      if (between >= height || !(await this.block(chain, between))) throw new SignersChangedError();
      await trust.pin(lifeOf(chain), { ...(await this.#pinnedAt(chain, between)), height: between });
      known = await this.#pinnedAt(chain, height);
    }
    await trust.pin(lifeOf(chain), { height, keys: keys.map(toHex) });
    return result;
  }

  async #pinnedAt(chain: Chain, height: number): Promise<Trust['signers'][number]> {
    const { trust } = this.#deps.store;
    let { signers } = await trust.get(lifeOf(chain));
    if (signers.length === 0) {
      const [last, configuration] = await Promise.all([
        chain.client.lastBlock(),
        chain.client.byMajority().configuration(),
      ]);
      const keys = signersIn(configuration)?.map(toHex);
      if (keys) ({ signers } = await trust.pin(lifeOf(chain), { height: last.height, keys }));
    }
    const pinned = signers.findLast((each) => each.height <= height) ?? signers[0];
    if (pinned) return pinned;
    throw new NoProofsError();
  }
}

/** More of the known signers than may be faulty, and never one of several alone. */
function vouches(witness: Witness, known: string[]): boolean {
  const needed = Math.max(known.length - quorum(known.length) + 1, Math.min(known.length, 2));
  return known.filter((key) => witness.some(({ signer }) => toHex(signer) === key)).length >= needed;
}

/** For the oldest nodes, the chain's RID stands in for its first block. */
export function showsBlocks({ rid, genesis }: ChainLife): boolean {
  return String(rid) !== genesis;
}

function attempt<Result>(check: (signers: Uint8Array[]) => Result, signers: Uint8Array[]) {
  try {
    return { result: check(signers) };
  } catch (error) {
    if (error instanceof InvalidProofError) return null;
    throw error;
  }
}
