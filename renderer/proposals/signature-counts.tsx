import './proposals.css';
import type { ProposalView } from '../../shared/contract/proposals.ts';
import { PartyLabel } from '../ui/id.tsx';
import { Tag } from '../ui/notice.tsx';
import { expiryText, isOpen } from './proposal-status.ts';

export function SignatureCounts({ proposal }: { proposal: ProposalView }) {
  const legends = proposal.lastSignature ? ['First, colleagues', 'Then the proposer'] : [];
  return (
    <>
      {[...proposal.tallies.entries()].map(([position, { required, signers }]) => {
        const given = signers.filter(({ hasSigned }) => hasSigned).length;
        return (
          <fieldset key={position} className="group">
            <legend>
              {legends[position] ?? 'Signatures'}: {given} of {required}
            </legend>
            {signers.map(({ signer, hasSigned }) => (
              <div key={signer.id} className="inline">
                <PartyLabel party={signer} />
                {hasSigned ? (
                  <Tag tone="accent">Signed</Tag>
                ) : (
                  <Tag>{given < required ? 'Missing' : 'Not needed'}</Tag>
                )}
              </div>
            ))}
          </fieldset>
        );
      })}
      {isOpen(proposal) && <p className="small">{expiryText(proposal)}.</p>}
    </>
  );
}
