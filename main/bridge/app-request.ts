import { on } from 'node:events';
import type { Results } from '../../shared/bridge.ts';
import { toHex } from '../../shared/bytes.ts';
import type { AppView } from '../../shared/contract/bridge.ts';
import type { Requester } from '../../shared/contract/signing.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import type { TxRid } from '../../shared/ids.ts';
import { withoutLinks } from '../../shared/text.ts';
import { abortAt } from '../async/clock.ts';
import { unlessAborted } from '../async/unless-aborted.ts';
import { ignoreNodeError } from '../postchain/polling.ts';
import type { SigningRequest } from '../signing/approvals.ts';
import type { Order, SignedDraft } from '../signing/order.ts';
import { isUnderWay } from '../signing/outbox.ts';
import type { Signed } from '../signing/sign.ts';
import type { OutboxRecord } from '../store/tables/outbox.ts';
import type { BridgeDependencies } from './dependencies.ts';
import { BridgeRefusal } from './errors.ts';
import type { RequestNotifier } from './request-notifier.ts';
import type { Ticket } from './tickets.ts';

const CONFIRMATION_MS = 90_000;

/** One request of one app or site, and the steps that the kinds of request are made from. */
export class AppRequest<App extends Requester = AppView> {
  readonly deps: BridgeDependencies;
  readonly app: App;
  readonly ticket: Ticket;
  readonly #notifier: RequestNotifier;

  constructor(deps: BridgeDependencies, notifier: RequestNotifier, app: App, ticket: Ticket) {
    this.deps = deps;
    this.app = app;
    this.ticket = ticket;
    this.#notifier = notifier;
  }

  /** Ends once the user has approved it and it has been carried out. */
  async approval(signingRequest: SigningRequest): Promise<void> {
    const { name, origin, isSite } = this.app;
    const { expiresAt, signal } = this.ticket;
    signal.throwIfAborted();
    const answered = this.deps.approvals.askFor(signingRequest, {
      requester: { name, origin, ...(isSite && { isSite }) },
      expiresAt,
      signal,
    });
    await this.#notifier.whileWaiting(answered, `${origin ?? name} asks for a signature`);
  }

  /** For work that cannot be prepared while the wallet is locked. */
  async unlocked(): Promise<void> {
    const { keyStore } = this.deps;
    if (!keyStore.isLocked) return;
    const unlocked = keyStore.whenUnlocked(this.ticket.signal);
    await this.#notifier.whileWaiting(unlocked, `${this.app.name} waits for the wallet`);
  }

  async signature(order: Order): Promise<SignedDraft> {
    const signed = Promise.withResolvers<SignedDraft>();
    const prepared = this.deps.transactions.prepare({ ...order, onStored: signed.resolve });
    await this.approval(await unlessAborted(prepared, this.ticket.signal));
    return signed.promise;
  }

  /** The requester's own signature on a transaction that the wallet has signed. */
  countersignature({ txRid }: Signed): Promise<Uint8Array> {
    const given = Promise.withResolvers<Uint8Array>();
    this.ticket.status = { state: 'countersign', txRid };
    this.ticket.countersign = given.resolve;
    return unlessAborted(given.promise, this.ticket.signal);
  }

  /** Whatever ends the waiting, the requester is told that the transaction is out. */
  async confirmation({ txRid }: Signed): Promise<Results['send']> {
    const { store, watcher } = this.deps;
    const changes = (signal: AbortSignal) => on(watcher, 'transaction', { signal });
    const confirmed = await this.outcome(
      changes,
      async () => {
        const entry = await store.outbox.get(txRid);
        if (!entry) return null;
        const { progress } = entry;
        if (progress.state === 'confirmed') return this.#landed(entry, progress);
        if (isUnderWay(progress) || !('cause' in progress)) return undefined;
        const { message, nodeWords } = progress.cause;
        const words = nodeWords ? ` The node's words: ${withoutLinks(nodeWords)}` : '';
        throw new BridgeRefusal('chain-refused', message + words, txRid);
      },
      txRid,
    );
    if (confirmed) return confirmed;
    const message = `It was signed and sent as ${txRid}, and is not confirmed yet. The wallet keeps following it.`;
    throw new BridgeRefusal('unconfirmed', message, txRid);
  }

  /** Looks at each change until there is an answer for what was sent: for 90 s, or until the request is withdrawn. */
  async outcome<End>(
    changes: (signal: AbortSignal) => AsyncIterator<unknown>,
    look: () => Promise<End | undefined>,
    txRid?: string,
  ): Promise<End | undefined> {
    const { clock } = this.deps.host;
    // Its expiry was for the user's answer, which has come.
    const { withdrawn } = this.ticket;
    this.ticket.status = { state: 'sending', txRid };
    const over = new AbortController();
    const changed = changes(over.signal);
    if (withdrawn.aborted) over.abort();
    withdrawn.addEventListener('abort', () => over.abort());
    void abortAt(clock, clock.now() + CONFIRMATION_MS, over);
    try {
      do {
        const end = await look();
        if (end !== undefined) return end;
      } while (
        await changed.next().then(
          ({ done }) => !done,
          () => false,
        )
      );
      return undefined;
    } catch (error) {
      if (error instanceof BridgeRefusal) throw error;
      // It is out, so a failure to look says only that its end is not known.
      if (!(error instanceof LatchkeyError)) this.deps.host.report(error);
      return undefined;
    } finally {
      over.abort();
    }
  }

  /** Someone may have carried its EVM signature in another transaction, and that one is then what landed. */
  async #landed({ chainRid, ...own }: OutboxRecord, { txRid, height }: { txRid: TxRid; height: number }) {
    if (txRid === own.txRid) return { txRid, height, transaction: toHex(own.bytes) };
    const carrier = await this.deps.chains
      .open(chainRid)
      .then(({ client }) => client.transactionInfo(txRid))
      .catch(ignoreNodeError);
    if (carrier) return { txRid, height, transaction: toHex(carrier.data) };
    throw new BridgeRefusal(
      'unconfirmed',
      `It has gone through as ${txRid}, whose bytes no node gives just now.`,
      txRid,
    );
  }
}
