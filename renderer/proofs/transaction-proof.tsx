import { useQuery } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import type { Input } from '../../shared/contract/index.ts';
import type { ProofView } from '../../shared/contract/proofs.ts';
import { Cause, type Failure, toFailure } from '../../shared/errors.ts';
import { queryOf } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { ExplorerButton } from '../networks/explorer.tsx';
import { Button } from '../ui/button.tsx';
import { FailureNotice, FailureText, Notice } from '../ui/notice.tsx';
import { useToastSaved } from '../ui/overlays.tsx';
import { ANCHOR_STEPS, PROOF_STEPS, type ProofStep, ProofSteps } from './proof-steps.tsx';

const REFETCH_INTERVAL_MS = 4000;
const PROVEN_BEFORE: ProofStep = ['done', 'Proof checked', 'Against the block’s signatures'];
const SEEKING_ANCHOR: ProofStep = [
  'waiting',
  'Network’s record',
  'Looking for its block on the network’s own chains',
];

const isSettled = (proof?: ProofView) => proof?.anchoring === null || proof?.anchoring.level === 'system';

/** Proves a confirmed transaction while it is shown, and follows its anchoring. */
export function useProof(transaction: Input<'proofs.get'>) {
  const { data, error } = useQuery({
    ...queryOf('proofs.get', transaction),
    gcTime: 0,
    refetchInterval: ({ state }) => !isSettled(state.data) && REFETCH_INTERVAL_MS,
  });
  const failure = error && toFailure(error);
  return { failure, proof: failure?.name === Cause.invalidProof ? undefined : data };
}

type Props = Input<'proofs.get'> & {
  /** Its proof has held before, and is only fetched again for its anchoring and its file. */
  wasProven?: boolean;
};

export function TransactionProof({ wasProven = false, ...transaction }: Props) {
  const toastSaved = useToastSaved();
  const { proof, failure } = useProof(transaction);
  const trouble = failure ?? (proof?.anchoring?.level === 'unknown' ? proof.anchoring.failure : null);
  const isRefetching = wasProven && !proof && !failure;
  const save = useAction(() => call('proofs.save', transaction).then(toastSaved));
  return (
    <div className="stack">
      <ProofSteps
        steps={[
          ['done', 'In a block', 'According to the chain’s nodes'],
          isRefetching ? PROVEN_BEFORE : proofStep(proof, failure),
          isRefetching ? SEEKING_ANCHOR : anchorStep(proof),
        ]}
      />
      {trouble && (
        <Notice tone={trouble.name === Cause.invalidProof ? 'danger' : 'caution'}>
          <FailureText failure={trouble} />
        </Notice>
      )}
      <div className="inline">
        <Button icon={Download} isDisabled={!proof} isPending={save.pending} onPress={() => save.run()}>
          Save the receipt…
        </Button>
        <ExplorerButton chainRid={transaction.chainRid} page="transaction" id={transaction.txRid} />
      </div>
      <FailureNotice failure={save.failure} />
    </div>
  );
}

function proofStep(proof: ProofView | undefined, failure: Failure | null): ProofStep {
  if (proof) return PROOF_STEPS[proof.signersFrom];
  if (!failure) return ['waiting', 'Checking the proof', 'Against the block’s signatures'];
  return failure.name === Cause.invalidProof
    ? ['failed', 'The proof does not hold', 'Do not rely on this transaction']
    : ['doubtful', 'Proof not checked', 'Latchkey keeps trying'];
}

function anchorStep(proof: ProofView | undefined): ProofStep {
  if (!proof) return ['absent', 'Network’s record', 'Looked for once the proof holds'];
  if (!proof.anchoring)
    return ['absent', 'No network record', 'Latchkey knows no other chain that records this one'];
  switch (proof.anchoring.level) {
    case 'unknown':
      return ['doubtful', 'Network’s record not checked', 'Latchkey keeps trying'];
    case 'none':
      return ['waiting', 'Not recorded by the network yet', 'Other chains will keep a record of its block'];
    default:
      return ANCHOR_STEPS[proof.anchoring.level];
  }
}
