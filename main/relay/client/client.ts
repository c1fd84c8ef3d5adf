import { randomBytes } from 'node:crypto';
import { toHex } from '../../../shared/bytes.ts';
import type { RelaySet, SetHealth } from '../../../shared/relays.ts';
import type { Clock } from '../../async/clock.ts';
import { type Fetch, type Settings, toSettings, wholeNumber } from '../../postchain/settings.ts';
import { type Acceptor, callbacksFor, DefaultAcceptor } from '../acceptor.ts';
import {
  BATCH_ID_BYTES,
  checkDraft,
  type Draft,
  digestOf,
  InvalidBatchError,
  type MasterSigner,
  openBatch,
} from '../batch.ts';
import { getChainId, pubKeyToAddress, type Transaction, toAddress, transactionHash } from '../ids.ts';
import { removalItem, writeItem } from '../items.ts';
import { type Delivery, deliver } from './delivery.ts';
import { healthOf } from './health.ts';
import { type PageOptions, type RecordPage, readNetworks, readRecords } from './reading.ts';
import { type BroadcastStatus, type Notifier, Reporter } from './reporter.ts';

export const RELAY_TIMEOUT_MS = 10_000;
export const LIFETIME_MS = 10 * 60_000;

export interface BroadcastContext {
  /** Stops the waiting. A batch that is out by then ends as `unknown`, and nothing is rolled back. */
  signal?: AbortSignal | undefined;
  /** Is given the signed batch before any relay is, and again if it is signed anew. */
  keep?: ((batch: Uint8Array) => void | Promise<void>) | undefined;
  /** What `keep` was last given. With the same transactions, this goes on with that broadcast. */
  resume?: Uint8Array | undefined;
}

/** Gives the last status, which the notifier gets as well. It rejects only if a callback of yours throws. */
type Broadcast = (
  context: BroadcastContext,
  userAddress: string,
  relays: RelaySet,
  notifier: Notifier,
  ...transactions: Transaction[]
) => Promise<BroadcastStatus>;

export interface Client {
  broadcastTx: Broadcast;
  broadcastTxRemoval: Broadcast;
}

export interface ClientOptions {
  /** Reading needs none. */
  signer?: MasterSigner | undefined;
  acceptor?: Acceptor | undefined;
  /** For how many milliseconds a batch can be committed. */
  lifetime?: number | undefined;
  /** For one request to one relay. */
  timeout?: number | undefined;
  fetch?: Fetch | undefined;
  clock?: Clock | undefined;
}

type Prepared = { draft: Draft } & Pick<Delivery, 'sent' | 'signer'>;

export class DefaultClient implements Client {
  readonly #signer: MasterSigner | undefined;
  readonly #acceptor: Acceptor;
  readonly #lifetime: number;
  readonly #settings: Settings;

  constructor({ signer, acceptor, lifetime, timeout = RELAY_TIMEOUT_MS, fetch, clock }: ClientOptions = {}) {
    this.#signer = signer;
    this.#acceptor = acceptor ?? new DefaultAcceptor();
    this.#lifetime = wholeNumber('lifetime', lifetime ?? LIFETIME_MS, 1);
    this.#settings = toSettings({ timeout, fetch, clock });
  }

  broadcastTx(...call: Parameters<Broadcast>): Promise<BroadcastStatus> {
    return this.#broadcast('write', ...call);
  }

  broadcastTxRemoval(...call: Parameters<Broadcast>): Promise<BroadcastStatus> {
    return this.#broadcast('remove', ...call);
  }

  health(relays: RelaySet): Promise<SetHealth> {
    return healthOf({ set: relays, settings: this.#settings });
  }

  async networks(userAddress: string, relays: RelaySet) {
    const { networks } = await readNetworks({ set: relays, settings: this.#settings }, userAddress);
    return networks.map(({ fingerprint, records, bytes, removals }) => {
      return { chainId: getChainId(userAddress, fingerprint), fingerprint, records, bytes, removals };
    });
  }

  /** `delete_` before the scope's name or fingerprint gives its removal history. */
  records(userAddress: string, relays: RelaySet, scope: string, page?: PageOptions): Promise<RecordPage> {
    return readRecords({ set: relays, settings: this.#settings }, userAddress, scope, page);
  }

  async #broadcast(kind: Draft['kind'], ...call: Parameters<Broadcast>): Promise<BroadcastStatus> {
    const [{ signal, keep, resume }, , set, notifier, ...transactions] = call;
    let prepared: Prepared;
    try {
      prepared = this.#prepare(kind, call);
    } catch (error) {
      return new Reporter({ kind, items: [] }, set, notifier).giveUp(resume ? 'unknown' : 'failed', error);
    }
    const { draft, sent, signer } = prepared;
    const connection = { set, settings: this.#settings, signal };
    const hooks = {
      ...callbacksFor(this.#acceptor, draft, transactions),
      keep: async (batch: Uint8Array) => keep?.(batch),
    };
    return deliver(draft, { ...connection, ...hooks, signer, sent }, notifier);
  }

  #prepare(kind: Draft['kind'], call: Parameters<Broadcast>): Prepared {
    const [{ resume }, userAddress, { chainId }, , ...transactions] = call;
    const signer = this.#signer;
    if (!signer || pubKeyToAddress(signer.publicKey) !== toAddress(userAddress)) {
      throw new InvalidBatchError(
        "Only its owner writes to a network. Give the client that address's signer.",
      );
    }
    const sent = resume && openBatch(resume);
    const draft = checkDraft({
      chainId,
      owner: signer.publicKey,
      id: sent?.id ?? toHex(randomBytes(BATCH_ID_BYTES)),
      expires: sent?.expires ?? this.#settings.clock.now() + this.#lifetime,
      kind,
      items: transactions.map((each) =>
        kind === 'write' ? writeItem(each) : removalItem(each.fingerprint, transactionHash(each)),
      ),
    });
    if (sent && digestOf(sent) !== digestOf(draft)) {
      throw new InvalidBatchError('The batch to resume holds other transactions, or is for other relays.');
    }
    return { draft, sent, signer };
  }
}
