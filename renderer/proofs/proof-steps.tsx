import './proofs.css';
import { Check, CircleDashed, TriangleAlert, X } from 'lucide-react';
import type { AnchorLevel, SignerSource } from '../../shared/contract/proofs.ts';
import { Spinner } from '../ui/progress.tsx';

const ICONS = { done: Check, waiting: Spinner, absent: CircleDashed, doubtful: TriangleAlert, failed: X };

export type ProofStep = [state: keyof typeof ICONS, title: string, description: string];

export const PROOF_STEPS: Record<SignerSource, ProofStep> = {
  directory: ['done', 'Proof checked', 'Signed by the keys that the network’s directory names'],
  nodes: ['done', 'Proof checked', 'Signed by the keys that Latchkey knows as this chain’s'],
};

export const ANCHOR_STEPS: Record<Exclude<AnchorLevel, 'none'>, ProofStep> = {
  cluster: ['done', 'Partly recorded by the network', 'One other chain keeps a record of its block'],
  system: ['done', 'Recorded by the network', 'Two other chains keep a record of its block'],
};

/** The three degrees of certainty that a transaction is on its chain. */
export function ProofSteps({ steps }: { steps: [ProofStep, ProofStep, ProofStep] }) {
  return (
    <ol aria-label="How far it has come" className="proof-steps">
      {steps.map(([state, title, description]) => {
        const Icon = ICONS[state];
        return (
          <li key={title} data-state={state}>
            <strong className="inline">
              <Icon />
              {title}
            </strong>
            <p className="small">{description}</p>
          </li>
        );
      })}
    </ol>
  );
}
