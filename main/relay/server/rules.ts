import { memoize } from '../../async/memoize.ts';
import { encodeGtv } from '../../postchain/gtv/encode.ts';
import type { Batch } from '../batch.ts';
import { sha256 } from '../comet/merkle.ts';
import { type Item, removedBy, scopeOf } from '../items.ts';
import { Refusal } from '../refusals.ts';
import { type Change, type Head, type State, type StoredItem, sizeOf } from './state.ts';

/**
 * The batches of one block, each judged whole and by the same rules on every relay. An owner has at most one
 * in a block, so each is judged by the committed state alone.
 */
export class Block {
  readonly changes: Change[] = [];
  readonly #state: State;
  readonly #head: Head;
  readonly #time: number;
  readonly #owners = new Set<string>();
  #newOwners = 0;

  constructor(state: State, head: Head, time: number) {
    this.#state = state;
    this.#head = head;
    this.#time = time;
  }

  /** What the batch would do if it came next. It throws a `Refusal`, and changes nothing. */
  plan(batch: Batch): Change {
    const change = this.planDryRun(batch);
    if (batch.sequence !== change.account.sequence) throw new Refusal('sequence');
    return change;
  }

  /** The same, for whichever sequence number is next. */
  planDryRun(batch: Batch): Change {
    const { address, items } = batch;
    const { chainId, quotas, owners } = this.#head;
    if (batch.chainId !== chainId) throw new Refusal('other-chain');
    if (this.#state.hashOfBatch(address, batch.id)) throw new Refusal('applied');
    if (batch.expires < this.#time) throw new Refusal('expired');
    if (this.#owners.has(address)) throw new Refusal('sequence');

    const before = this.#state.account(address);
    const erased = batch.kind === 'remove' ? this.#erasedBy(batch) : [];
    const fingerprints = [...new Set(items.map((item) => scopeOf(batch.kind, item)))];
    const networks =
      before.networks + fingerprints.filter((each) => !this.#state.hasNetwork(address, each)).length;
    const bytes = before.bytes + sizeOfAll(items) - sizeOfAll(erased);
    if (before.sequence === 0 && owners + this.#newOwners >= quotas.owners) throw new Refusal('owners-quota');
    // An owner at the limit must still be able to remove.
    if (batch.kind === 'write' && bytes > quotas.bytesPerOwner) throw new Refusal('bytes-quota');
    if (networks > quotas.networksPerOwner) throw new Refusal('networks-quota');
    const digest = sha256(encodeGtv([before.digest, batch.header, bytes, networks]));
    return { batch, erased, account: { address, sequence: before.sequence + 1, digest, bytes, networks } };
  }

  add(change: Change): void {
    this.changes.push(change);
    this.#owners.add(change.account.address);
    if (change.account.sequence === 1) this.#newOwners++;
  }

  /** Any owner can ask for this on every relay, so the work must not grow with the items times their copies. */
  #erasedBy({ address, items }: Batch): StoredItem[] {
    const state = this.#state;
    const notesIn = memoize((scope: string) => state.positionsByHashWithNote(address, scope));
    const seen = new Set<number>();
    return items.map(removedBy).flatMap(({ fingerprint, hash }) => {
      let copies = state.removable(address, hash);
      if (copies.length === 0)
        copies = state.recordsAt(address, fingerprint, notesIn(fingerprint).get(hash) ?? []);
      if (copies[0]?.fingerprint !== fingerprint || copies.some(({ position }) => seen.has(position)))
        throw new Refusal('no-such-record');
      for (const { position } of copies) seen.add(position);
      return copies;
    });
  }
}

function sizeOfAll(items: Item[]): number {
  return items.reduce((sum, item) => sum + sizeOf(item), 0);
}
