import type { ChainRid } from '../../../shared/ids.ts';
import { type Clock, since } from '../../async/clock.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { configurationFingerprint, type Fingerprint } from '../../postchain/fingerprint.ts';

const LIFETIME_MS = 60_000;

/** Each chain's last fingerprint, kept because reading one can mean downloading all of a dapp's source. */
export class Fingerprints {
  readonly #clock: Clock;
  readonly #last = new Map<ChainRid, Fingerprint & { readAt: number }>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  async fresh(client: ChainClient): Promise<Fingerprint> {
    const fingerprint = await configurationFingerprint(client);
    this.#last.set(client.chainRid, { ...fingerprint, readAt: this.#clock.now() });
    return fingerprint;
  }

  /** A header is read again with each new block. A whole configuration is read once a minute. */
  async recent(client: ChainClient, hasNewBlock: boolean): Promise<Fingerprint> {
    const last = this.#last.get(client.chainRid);
    const isOld = !last || since(last.readAt, this.#clock) >= LIFETIME_MS;
    return isOld || (hasNewBlock && last.source === 'header') ? this.fresh(client) : last;
  }
}
