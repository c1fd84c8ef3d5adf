import { isDeepStrictEqual } from 'node:util';
import { isMet } from '../../shared/contract/proposals.ts';
import { Cause, LatchkeyError } from '../../shared/errors.ts';
import type { Progress } from '../../shared/review.ts';
import type { Clock } from '../async/clock.ts';
import type { Chain, ChainProvider } from '../chain.ts';
import { decodeTransaction, transactionRid } from '../postchain/transaction.ts';
import type { Store } from '../store/store.ts';
import type { OutboxRecord, OutboxStatus } from '../store/tables/outbox.ts';
import type { ProposalProgress, ProposalRecord, ProposalStep } from '../store/tables/proposals.ts';
import { accountsOf } from './draft.ts';
import { usesAhead } from './external.ts';
import { dated, isConfirmed, PAUSED } from './outbox.ts';
import { followLandedVariant } from './variant-lookup.ts';
import type { Watcher } from './watcher.ts';

const PROPOSAL_INTERVAL_MS = 15_000;
/** A team's proposal is sent as soon as it is fully signed, so the first looks after that come quickly. */
const JUST_SIGNED = { interval: 1000, looks: 15 };

interface Dependencies {
  store: Store;
  chains: ChainProvider;
  clock: Clock;
  watcher: Watcher;
}

/** Any co-signer may send a proposal, so its transactions are looked up, in their order. Gives the time until the next look. */
export async function followProposal(
  deps: Dependencies,
  id: string,
  repeats: number,
): Promise<number | null> {
  const { store, chains, clock, watcher } = deps;
  const [stored, batches] = await Promise.all([store.proposals.get(id), store.batches.heldSteps(id)]);
  const proposal = stored?.ending === null ? stored : undefined;
  // A crash can leave a payout's rows bound to a proposal that was never stored.
  const position = Math.min(proposal?.steps[0]?.position ?? Infinity, batches[0]?.step ?? Infinity);
  const held = batches.find(({ step, watched }) => step === position && watched);
  const batch = held && (await store.batches.held(held.txRid));
  const step = proposal?.steps.find((each) => each.position === position);
  const source = batch ?? proposal;
  if (!source) return batches.length > 0 ? PROPOSAL_INTERVAL_MS : null;

  const note = async (changes: Partial<ProposalProgress>) => {
    if (!proposal || isDeepStrictEqual({ ...proposal, ...changes }, { ...proposal })) return;
    await store.proposals.setProgress(id, { ...proposal, ...changes });
    watcher.emit('proposal', id);
  };
  let tracked: OutboxRecord | undefined;
  let found: OutboxStatus | null;
  try {
    const chain = await chains.open(source.chainRid);
    if (source.genesis && source.genesis !== chain.genesis)
      return note({ ending: 'wiped', ahead: 0 }).then(() => null);
    if (proposal && step && (await followLandedVariant(store, chain, proposal, position))) {
      watcher.emit('proposal', id);
      return 0;
    }
    tracked = batch ?? (proposal && step && (await entryOfStep(deps, proposal, step, chain)));
    const { draftHeight } = proposal ?? source;
    const baseline = { draftHeight, watchesDescriptors: draftHeight > 0 };
    found = tracked ? await watcher.verdicts.lookUp({ ...tracked, ...PAUSED, ...baseline }, chain, id) : null;
    if (!tracked || found?.live !== false) {
      await note({ ahead: await usesAhead(chain, tracked?.counters ?? []) });
      const isDue = proposal?.sharing && proposal.tallies.every(isMet) && repeats < JUST_SIGNED.looks;
      return isDue ? JUST_SIGNED.interval : PROPOSAL_INTERVAL_MS;
    }
  } catch (error) {
    if (!(error instanceof LatchkeyError)) throw error;
    // Silence changes nothing, but a wallet that never sees the chain has only its clock to go by.
    const isPast = !source.genesis && clock.now() > (source.review.deadline ?? Infinity);
    if (isPast && proposal?.isDiscarded) await note({ ending: 'expired' });
    return PROPOSAL_INTERVAL_MS;
  }

  found = dated(PAUSED, found, clock.now());
  if (batch) {
    const status = await watcher.settle(batch, found, store.batches.end);
    if (isConfirmed(status)) watcher.emit('transaction', { ...batch, ...status });
    else watcher.emit('proposal', id);
  }
  if (proposal && step) {
    const link = { id, step, isMissed: isMissed(found.progress) };
    if (found.provisional || isConfirmed(found))
      await store.outbox.keepStep({ ...tracked, ...found, proposal: link });
    await note(afterStep(proposal, step, found.progress));
  }
  if (found.provisional) watcher.outboxPoller.wake(tracked.txRid);
  return 0;
}

async function entryOfStep(
  { store }: Dependencies,
  proposal: ProposalRecord,
  { position, counters, purpose }: ProposalStep,
  chain: Chain,
) {
  const { id, chainRid, review, draftHeight, createdAt: signedAt } = proposal;
  const copy = await store.proposals.copy(id, position);
  if (!copy) return undefined;
  const transaction = decodeTransaction(copy.bytes);
  return {
    ...{ chainRid, review, draftHeight, signedAt, counters, purpose, ...PAUSED },
    txRid: transactionRid(transaction, chain.facts.hashVersion),
    genesis: chain.genesis,
    bytes: copy.bytes,
    accounts: accountsOf(transaction),
    handedBack: true,
  };
}

export function isMissed(progress: Progress): boolean {
  return 'cause' in progress && progress.cause.name !== Cause.fulfilled;
}

function afterStep(
  proposal: ProposalRecord,
  step: ProposalStep,
  progress: Progress,
): Partial<ProposalProgress> {
  const cause = 'cause' in progress ? progress.cause.name : null;
  const steps = proposal.steps.filter((each) => each !== step);
  const missed = proposal.missed + Number(isMissed(progress));
  const isLate = step.counters.length === 0 && (cause === null || cause === Cause.expired);
  const ending = missed === 0 ? 'confirmed' : isLate ? 'expired' : 'stale';
  return { steps, missed, ahead: 0, ending: steps.length === 0 ? ending : null };
}
