import { CircleCheck, FileSignature, Send, TimerOff, Trash2 } from 'lucide-react';
import { isMet, type ProposalView } from '../../shared/contract/proposals.ts';
import { pluralize } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import type { Status } from '../ui/status-panel.tsx';

interface ProposalStatus extends Status {
  /** What follows from it. */
  next: string;
}

export function proposalTitle({ review }: ProposalView): string {
  const [first, ...more] = review.effects;
  return `${visible(first?.sentence ?? 'A transaction')}${more.length > 0 ? `, and ${more.length} more` : ''}`;
}

export function proposalStatus(proposal: ProposalView): ProposalStatus {
  const { state, chain, canSign, ahead, tallies, payout, team } = proposal;
  if (proposal.isDiscarded) {
    const next = `A signature cannot be taken back: whoever has a copy can still complete and send it. ${expiryText(proposal)}.`;
    return {
      label: `${team?.isWithdrawn ? 'Withdrawn' : 'Discarded'}, but can still go through`,
      icon: Trash2,
      tone: 'caution',
      next,
    };
  }
  if (team?.isWithdrawn && isOpen(proposal)) {
    const next = `It is to get no more signatures. Those that were given hold until it ends. ${expiryText(proposal)}.`;
    return { label: 'Withdrawn', icon: Trash2, tone: 'caution', next };
  }
  if (proposal.lastSignature === 'barred' && isOpen(proposal)) {
    const next =
      'You proposed this on another computer or before a restore, and may have signed it there. Signing here too could pay it twice. Sign it on that computer, or let it expire and propose it again.';
    return { label: 'Cannot be signed here', icon: TimerOff, tone: 'caution', next };
  }
  if (payout?.sentAs) {
    return { label: 'Being paid', icon: Send, tone: 'accent', next: 'Its progress is under Payouts.' };
  }
  const ended = { icon: TimerOff, tone: 'danger' } as const;
  if (payout && payout.missed > 0 && payout.missed < payout.transactions && !isOpen(proposal)) {
    const next = `Of its ${payout.transactions} transactions, ${payout.missed} can no longer go through. The others were sent, so check which rows are paid before you propose it again.`;
    return { ...ended, label: 'Partly paid', next };
  }
  if (isOpen(proposal) && isPastDeadline(proposal)) {
    const next =
      'By this computer’s clock it is too late to send it. It stays open until a block of its chain confirms that, and an idle chain makes none.';
    return { label: 'Past its deadline', icon: TimerOff, tone: 'caution', next };
  }
  switch (state) {
    case 'collecting': {
      return {
        label: hasDeclined(proposal)
          ? 'You declined'
          : canSign
            ? 'Waits for your signature'
            : `Waits for ${awaited(proposal)}`,
        icon: FileSignature,
        tone: 'caution',
        next: team
          ? nextInTeam(proposal)
          : canSign
            ? 'Review it and sign, then pass the signed file on.'
            : 'Pass the file to those who are missing, and open their signed copies here, in any order.',
      };
    }
    case 'complete': {
      const next = !chain
        ? 'Save the file, and open it in a wallet that is online to send it.'
        : ahead
          ? `It can be sent once ${pluralize(ahead, 'earlier transaction')} of these signers can be seen in a block.`
          : 'You or any other signer can send it now.';
      return { label: 'Fully signed', icon: Send, tone: 'accent', next };
    }
    case 'confirmed':
      return {
        label: 'Confirmed',
        icon: CircleCheck,
        tone: 'accent',
        next: payout
          ? 'Its payments are in blocks.'
          : `${team ? 'It was sent' : 'Someone else sent it'}, and it has taken effect.`,
      };
    case 'expired':
      return {
        ...ended,
        label: 'Expired',
        next: 'Its deadline passed before it was sent. It can no longer go through.',
      };
    case 'stale': {
      const hasEvmSigners = tallies.some(({ message }) => message !== null);
      const cause = `the account’s keys have changed${hasEvmSigners ? ', or its EVM signers have sent another transaction' : ''}`;
      const next = `The chain would refuse this proposal now, because ${cause}. Before you propose it again, check in Activity whether it was sent.`;
      return { ...ended, label: 'Out of date', next };
    }
    case 'wiped':
      return { ...ended, label: 'Chain was reset', next: 'Its chain has been wiped since.' };
  }
}

export function hasDeclined({ team }: ProposalView): boolean {
  return team?.declines.some(({ member }) => member === null) ?? false;
}

function awaited({ tallies, lastSignature, team }: ProposalView): string {
  if (lastSignature === 'theirs' && team?.proposer && tallies.slice(0, -1).every(isMet))
    return visible(team.proposer);
  // The user's own last signature is not what they wait for.
  const missing = (lastSignature === 'yours' ? tallies.slice(0, -1) : tallies)
    .map(({ required, signers }) => required - signers.filter(({ hasSigned }) => hasSigned).length)
    .reduce((sum, each) => sum + Math.max(each, 0), 0);
  return pluralize(missing, lastSignature === 'yours' ? 'colleague' : 'signature');
}

function nextInTeam(proposal: ProposalView): string {
  const { team, canSign, lastSignature } = proposal;
  if (!team?.isPosted) return 'What you did has not reached the team’s inbox yet. Latchkey keeps trying.';
  if (team.proposer === null) return 'You can sign once its proposer’s own message has arrived.';
  if (canSign && hasDeclined(proposal)) return 'Others can still sign it, and so can you.';
  if (canSign)
    return lastSignature === 'yours'
      ? 'Enough colleagues have signed. Your signature sends it.'
      : 'Review it and sign, or decline.';
  if (lastSignature === null) return 'Your colleagues’ signatures arrive here by themselves.';
  return `Colleagues sign first, and ${lastSignature === 'yours' ? 'you sign' : 'the proposer signs'} last.`;
}

export function isOpen({ state }: ProposalView): boolean {
  return state === 'collecting' || state === 'complete';
}

/** A proposal expires by its chain's time, which stands still between blocks. */
function isPastDeadline({ review: { deadline } }: ProposalView): boolean {
  return deadline !== null && deadline < Date.now();
}

export function expiryText(proposal: ProposalView): string {
  const { review, ahead } = proposal;
  const turn =
    ahead === null
      ? ''
      : ahead === 0
        ? 'Next for its EVM signers. '
        : `Number ${ahead + 1} for its EVM signers. `;
  if (review.deadline !== null)
    return `${turn}${isPastDeadline(proposal) ? 'Its deadline was' : 'Expires'} ${formatTime(review.deadline)}`;
  return ahead === null
    ? 'It never expires'
    : `${turn}No expiry: it ends when these signers send something else in its turn`;
}
