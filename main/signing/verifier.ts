import { Cause, expectedFailure } from '../../shared/errors.ts';
import type { TxRid } from '../../shared/ids.ts';
import type { Clock } from '../async/clock.ts';
import { type Chain, type ChainProvider, lifeOf } from '../chain.ts';
import type { BlockHeader } from '../postchain/block.ts';
import { MissingRouteError } from '../postchain/errors.ts';
import type { HashVersion } from '../postchain/merkle.ts';
import { ignoreNodeError } from '../postchain/polling.ts';
import { transactionsBackFrom } from '../postchain/proofs/blocks.ts';
import { InvalidProofError, NotProvableYetError } from '../postchain/proofs/errors.ts';
import { type Evidence, proveBy } from '../postchain/proofs/prove.ts';
import { decodeProof, type ProvenTransaction, verifyProof } from '../postchain/proofs/verify.ts';
import type { LastBlock } from '../postchain/rest/chain.ts';
import type { Store } from '../store/store.ts';
import { BlockSigners, NoProofsError, showsBlocks } from './block-signers.ts';

const REMEMBERED_SEARCHES = 4;

interface Dependencies {
  store: Store;
  chains: ChainProvider;
  clock: Clock;
}

/** From when a transaction can be in a block, and until when. */
export interface Lifetime {
  draftHeight: number;
  signedAt: number;
  deadline: number;
}

/** Checks what nodes say of blocks against the signatures of the chain's own signers. */
export class Verifier {
  readonly signers: BlockSigners;
  readonly #store: Store;
  /** A payout's transactions share one lifetime, and its blocks are read once. */
  readonly #searches = new Map<string, Promise<Map<TxRid, LastBlock> | null>>();

  constructor(deps: Dependencies) {
    this.signers = new BlockSigners(deps);
    this.#store = deps.store;
  }

  /** Null if the nodes have it in no block. `NoProofsError` is only for a chain that has never given one. */
  async prove(chain: Chain, txRid: TxRid, copy?: Uint8Array): Promise<ProvenTransaction | null> {
    if (!showsBlocks(chain)) throw new NoProofsError();
    const { hasProved, takesWord, abandoned } = await this.#store.trust.get(lifeOf(chain));
    const proven = await proveBy(chain.client, txRid, { copy }, async (evidence) => {
      const proven = await this.#verify(chain, evidence);
      if (!abandoned.includes(proven.block.timestamp)) return proven;
      throw new InvalidProofError('it is of a block that the chain has lost');
    }).catch((error) => {
      if (!(error instanceof MissingRouteError || error instanceof NoProofsError)) throw error;
      throw hasProved
        ? new NotProvableYetError('The nodes of this chain no longer give proofs.')
        : new NoProofsError();
    });
    if (proven && (!hasProved || takesWord))
      await this.#store.trust.set(lifeOf(chain), { hasProved: true, takesWord: false });
    return proven;
  }

  /** Whether the nodes' word stands in for a proof that has failed: the chain gives none, or the user takes it. */
  async takesWordAfter(error: unknown, chain: Chain): Promise<boolean> {
    const givesNone = expectedFailure(error).name === Cause.noProofs;
    return givesNone || (await this.#store.trust.get(lifeOf(chain))).takesWord;
  }

  /**
   * Reads every signed block in which a transaction can be, which alone shows that it is in none. Null where that
   * cannot be done: the nodes give too little, or there is too much.
   */
  async search(chain: Chain, txRid: TxRid, lifetime: Lifetime): Promise<LastBlock | 'absent' | null> {
    const { draftHeight, signedAt, deadline } = lifetime;
    try {
      const [lastInTime] = await chain.client.blocks({ beforeTime: deadline + 1, limit: 1 });
      const top = await this.signers.block(chain, (lastInTime?.height ?? -1) + 1);
      if (!top || top.timestamp <= deadline) return null;
      // The height was a node's word, and the time this computer's.
      const isTooOld = ({ height, timestamp }: BlockHeader) => height <= draftHeight && timestamp <= signedAt;
      const key = [top.rid, draftHeight, signedAt].join();
      const search = this.#searches.get(key) ?? transactionsBackFrom(chain.client, top, isTooOld);
      this.#searches.set(key, search);
      for (const old of [...this.#searches.keys()].slice(0, -REMEMBERED_SEARCHES)) this.#searches.delete(old);
      search.catch(() => this.#searches.delete(key));
      const found = await search;
      return found && (found.get(txRid) ?? 'absent');
    } catch (error) {
      return ignoreNodeError(error);
    }
  }

  /** A header may name no hash version. The present one is then tried first, which spares a request. */
  async #verify({ client, facts, rid }: Chain, evidence: Evidence): Promise<ProvenTransaction> {
    const signed = decodeProof(evidence.proof);
    if (signed.header.chainRid !== rid) throw new InvalidProofError('it is of another chain');
    const under = (hashVersion: HashVersion) =>
      this.signers.verify(signed, (signers) => verifyProof({ ...evidence, signers, hashVersion }));
    return under(facts.hashVersion).catch(async (error) => {
      const then = error instanceof InvalidProofError && (await client.hashVersion(signed.header));
      if (then && then !== facts.hashVersion) return under(then);
      throw error;
    });
  }
}
