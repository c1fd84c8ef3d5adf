import { fromHex } from '../../../shared/bytes.ts';
import { MAX_ITEMS, type MasterSigner } from '../../relay/batch.ts';
import { DefaultClient } from '../../relay/client/client.ts';
import { askQuorum, type RelayConnection } from '../../relay/client/quorum.ts';
import { readRecords } from '../../relay/client/reading.ts';
import { pubKeyToAddress } from '../../relay/ids.ts';
import { MAX_PAGE_RECORDS } from '../../relay/queries.ts';
import type { Carrier } from './carrier.ts';
import { TeamError } from './errors.ts';

const SCOPE = 'team';
/** A write that takes longer is made again at a later look. A message that is there twice does no harm. */
const WRITE_TIMEOUT_MS = 20_000;

/**
 * An author is an owner of records, and each message is one batch. An owner's batches are numbered without gaps,
 * so one small query tells what is new, and a message that a relay leaves out is asked for again.
 */
export class RelayCarrier implements Carrier {
  readonly #link: RelayConnection;

  constructor(link: RelayConnection) {
    this.#link = link;
  }

  async write(signer: MasterSigner, data: Uint8Array): Promise<void> {
    const { set, settings, signal: stopped } = this.#link;
    const client = new DefaultClient({ signer, fetch: settings.fetch, clock: settings.clock });
    const signal = AbortSignal.any([AbortSignal.timeout(WRITE_TIMEOUT_MS), stopped ?? []].flat());
    const address = pubKeyToAddress(signer.publicKey);
    const { stage, error } = await client.broadcastTx({ signal }, address, set, () => {}, {
      fingerprint: SCOPE,
      data,
    });
    if (stage === 'failed' && !signal.aborted)
      throw new TeamError(error?.message ?? `${set.name} refused a message.`);
    if (stage !== 'committed')
      throw new TeamError(`${set.name} did not confirm a message in time. It will be posted again.`);
  }

  async *read(author: string, fetched: ReadonlySet<string>) {
    const address = pubKeyToAddress(fromHex(author));
    const { answers, isQuorum } = await askQuorum(this.#link, (rpc) => rpc.query('account', { address }));
    if (!isQuorum)
      throw new TeamError(`Too few relays of ${this.#link.set.name} answer, so the inbox cannot be read.`);
    let first = 1;
    while (fetched.has(String(first))) first++;
    let last = Math.max(...answers.map(({ answer }) => answer.answer.sequence));
    while (last >= first) {
      if (fetched.has(String(last))) {
        last--;
        continue;
      }
      const limit = Math.min(last - first + 1, MAX_PAGE_RECORDS);
      const before = Math.min((last + 1) * MAX_ITEMS, Number.MAX_SAFE_INTEGER);
      const { records } = await readRecords(this.#link, address, SCOPE, { before, limit });
      if (records.length === 0) return;
      for (const { position, data } of records) {
        const sequence = Math.floor(position / MAX_ITEMS);
        if (!fetched.has(String(sequence))) yield { name: String(sequence), bytes: data };
        last = sequence - 1;
      }
    }
  }
}
