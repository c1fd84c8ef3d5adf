import { LatchkeyError, toFailure } from '../../../shared/errors.ts';
import { RequestCancelledError } from '../../postchain/errors.ts';
import { type Batch, DRY_RUN_SEQUENCE, type Draft, type MasterSigner, signBatch } from '../batch.ts';
import { codeOf, Refusal, refusalOf, WOULD_ACCEPT } from '../refusals.ts';
import { NoQuorumError, probe } from './health.ts';
import { askQuorum, credibleHighest, type RelayConnection } from './quorum.ts';
import { type BroadcastStatus, FateUnknownError, type Notifier, Reporter } from './reporter.ts';
import type { Rpc } from './rpc.ts';
import { track } from './tracking.ts';

export interface Delivery extends RelayConnection {
  signer: MasterSigner;
  /** The local Acceptor's two callbacks for this batch. */
  accept(): Promise<void>;
  rollback(): Promise<void>;
  /** Stores signed bytes. They are sent only once this has ended. */
  keep(batch: Uint8Array): Promise<void>;
  /** What `keep` was last given, for a delivery that goes on after a stop. */
  sent?: Batch | undefined;
}

export class BatchRefusedError extends LatchkeyError {
  override name = 'BatchRefusedError';

  constructor({ message, nodeWords }: LatchkeyError, accepted: number, asked: number) {
    super(`${message} ${accepted} of ${asked} relays accepted it, which is too few, so nothing was stored.`, {
      nodeWords,
    });
  }
}

export class BatchExpiredError extends LatchkeyError {
  override name = 'BatchExpiredError';

  constructor() {
    super('The batch expired before it reached a block. Nothing of it was stored.');
  }
}

/**
 * Takes a draft to its end. At any time at most one signing of it can be committed, and the delivery fails
 * only while none can. So "failed" is always proven, and whatever else stops a delivery leaves it "unknown".
 */
export async function deliver(
  draft: Draft,
  delivery: Delivery,
  notifier: Notifier,
): Promise<BroadcastStatus> {
  const reporter = new Reporter(draft, delivery.set, notifier);
  let live = delivery.sent;
  try {
    if (!live) reporter.stage('accepting');
    if (!live) await delivery.accept();
  } catch (error) {
    return reporter.giveUp('failed', error);
  }

  let proven: Parameters<Reporter['commit']> | undefined;
  try {
    let taken = 0;
    let lead: string | undefined;
    while (!proven) {
      if (!live) {
        const accepted = await dryRun(draft, delivery, reporter);
        const signed = await signBatch(draft, Math.max(accepted.sequence, taken) + 1, delivery.signer);
        await delivery.keep(signed.bytes);
        [live, lead] = [signed, accepted.quickest];
      }
      reporter.stage('sending');
      const outcome = await track(live, delivery, reporter, lead);
      if (outcome.kind === 'committed') proven = [outcome.committed, outcome.receipt];
      else [taken, live] = [live.sequence, undefined];
      if (outcome.kind === 'expired') throw new BatchExpiredError();
    }
  } catch (cause) {
    if (live) return reporter.giveUp('unknown', new FateUnknownError({ cause }));
    await delivery.rollback();
    return reporter.giveUp('failed', cause);
  }
  return reporter.commit(...proven);
}

/**
 * Finds a healthy quorum and has its Acceptors check the draft, signed as a dry run. That cannot be committed,
 * so a refusal here is final. Their answers hold the last sequence number that the owner used.
 */
async function dryRun(draft: Draft, delivery: Delivery, reporter: Reporter) {
  const { set, settings, signer, signal } = delivery;
  const ask = async <Answer>(state: 'healthy' | 'accepted', question: (rpc: Rpc) => Promise<Answer>) => {
    let isCurrent = true;
    const result = await askQuorum(delivery, async (rpc) => {
      const { name } = rpc.relay;
      try {
        const answer = await question(rpc);
        if (isCurrent) reporter.relay({ name, state });
        return answer;
      } catch (error) {
        reporter.relay({
          name,
          state: error instanceof Refusal ? 'refused' : 'down',
          cause: toFailure(error),
        });
        throw error;
      }
    });
    isCurrent = false;
    if (signal?.aborted) throw new RequestCancelledError(signal);
    return result;
  };

  reporter.stage('checking');
  const healthy = await ask('healthy', (rpc) => probe(rpc, set));
  if (!healthy.isQuorum) throw new NoQuorumError(set, healthy.answers.length);

  reporter.stage('asking');
  const trial = await signBatch(draft, DRY_RUN_SEQUENCE, signer);
  // A signer may have waited long for its key.
  if (settings.clock.now() > draft.expires) throw new BatchExpiredError();
  const { answers, failures, isQuorum } = await ask('accepted', async (rpc) => {
    const result = await rpc.check(trial.bytes);
    // If a restored copy of this delivery has committed the draft, the tracking will find that.
    if (result.code !== WOULD_ACCEPT && result.code !== codeOf('applied')) throw refusalOf(result);
    return Number(/^\d{1,15}$/.exec(result.log)?.[0] ?? 0);
  });
  const refusal = failures.find((failure) => failure instanceof Refusal);
  if (!isQuorum && refusal) throw new BatchRefusedError(refusal, answers.length, set.relays.length);
  if (!isQuorum) throw new NoQuorumError(set, answers.length);
  const sequences = answers.map(({ answer }) => answer);
  return { sequence: credibleHighest(set, sequences), quickest: answers[0]?.rpc.relay.name };
}
