import type { AttentionView } from '../../shared/contract/attention.ts';
import type { CrossChainTransferView } from '../../shared/contract/cross-chain.ts';
import type { TeamView } from '../../shared/contract/teams.ts';
import { useApiQuery } from '../api/hooks.ts';
import { useNavigation } from '../navigation/navigation.ts';
import { useReview } from '../review/use-review.ts';
import { onDemand } from '../ui/on-demand.tsx';
import { Section } from '../ui/page.tsx';

const AttentionRow = onDemand(async () => (await import('./attention-row.tsx')).AttentionRow);
const CrossChainTransferRow = onDemand(
  async () => (await import('../cross-chain/transfer-row.tsx')).CrossChainTransferRow,
);
const PayrollRow = onDemand(async () => (await import('../payouts/payroll-row.tsx')).PayrollRow);
const ProposalRow = onDemand(async () => (await import('../proposals/proposal-row.tsx')).ProposalRow);
const TeamRow = onDemand(async () => (await import('../teams/team-row.tsx')).TeamRow);

/** Money that is not where it was meant to go, rights that are about to end, and teams, proposals and payrolls that wait. */
export function NeedsAttention() {
  const attention = useApiQuery('attention.list', {});
  const transfers = useApiQuery('crossChain.list', {}).filter((each) => isOpen(each, attention));
  const proposals = useApiQuery('proposals.list', { onlyOpen: true });
  const payrolls = useApiQuery('payouts.payrolls', {}).filter(({ isDue }) => isDue);
  const teams = useApiQuery('teams.list', {}).filter(needsAttention);
  const review = useReview();
  const { navigate } = useNavigation();
  if ([transfers, attention, teams, proposals, payrolls].flat().length === 0) return null;
  return (
    <Section title="Needs attention">
      <ul>
        {transfers.map((transfer) => (
          <li key={`${transfer.txRid} ${transfer.opIndex}`}>
            <CrossChainTransferRow transfer={transfer} />
          </li>
        ))}
        {attention.map((item) => (
          <li key={item.id}>
            <AttentionRow item={item} review={review} />
          </li>
        ))}
        {teams.map((team) => (
          <li key={team.id}>
            <TeamRow team={team} />
          </li>
        ))}
        {proposals.map((proposal) => (
          <li key={proposal.id}>
            <ProposalRow proposal={proposal} review={review} />
          </li>
        ))}
        {payrolls.map((payroll) => (
          <li key={payroll.id}>
            <PayrollRow payroll={payroll} onRepeated={(payoutId) => navigate('Payouts', { payoutId })} />
          </li>
        ))}
      </ul>
    </Section>
  );
}

/** A transfer that the user can claim has the deposit's row, and needs its own only once it can be taken back. */
function isOpen({ to, toChain, progress }: CrossChainTransferView, attention: AttentionView[]): boolean {
  if (progress.state !== 'unclaimed' || progress.canRecall)
    return progress.state !== 'arrived' && progress.state !== 'refunded';
  return !attention.some(
    ({ kind, chain, accountId }) => kind === 'deposit' && chain.rid === toChain && accountId === to.id,
  );
}

/** Whether proposals cannot come and go, or someone waits to be let in. */
function needsAttention({ status, trouble, invitations }: TeamView): boolean {
  return (
    status === 'joining' ||
    (status === 'member' && (trouble !== null || invitations.some(({ applicant }) => applicant)))
  );
}
