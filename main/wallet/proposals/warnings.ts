import type { TeamProposalView } from '../../../shared/contract/proposals.ts';
import type { Warning } from '../../../shared/review.ts';
import { lastDeadlineOf } from '../../review/review.ts';
import { timeInWords } from '../../review/words.ts';
import { signsLast } from '../../signing/draft.ts';
import { usesAhead } from '../../signing/external.ts';
import type { Drafts } from '../../signing/order.ts';

export const FROM_A_FILE: Warning = {
  code: 'from-file',
  severity: 'caution',
  message:
    'A file does not show who made it. Sign only what you asked for yourself, or have agreed on in another way.',
};

const ANY_SIGNERS: Warning = {
  code: 'any-signers',
  severity: 'info',
  message:
    'Other colleagues may sign this too. The proposer signs last, and you rely on their wallet to send it only once.',
};

const SENDS_IT: Warning = {
  code: 'sends-it',
  severity: 'info',
  message: 'Yours is the last signature that it needs, so approving also sends it.',
};

export function declineWarnings({ declines }: TeamProposalView): Warning[] {
  return declines.flatMap(({ member, reason }) =>
    member === null
      ? []
      : {
          code: 'declined',
          severity: 'caution',
          message: `${member} declined${reason ? `: “${reason}”` : '.'}`,
        },
  );
}

/** With what it means to sign something that others will hold. */
export async function asShared(drafts: Drafts, isTeams: boolean): Promise<Drafts> {
  const [first] = drafts;
  const deadline = lastDeadlineOf(drafts);
  const ahead = await usesAhead(first.chain, first.counters);
  const lasts =
    first.counters.length > 0
      ? 'EVM signatures have no expiry: they hold until these signers next act for the account, and are worthless from then on.'
      : `Whoever gathers the others can send this ${deadline === null ? 'at any time' : `until ${timeInWords(BigInt(deadline))}`}.`;
  const order =
    ahead > 0 ? ` This one is number ${ahead + 1} in their order, and can be sent only in its turn.` : '';
  const message = `A signature cannot be taken back. ${lasts}${order}`;
  // That sentence tells of the order, so an app's word on later counters has no place here.
  const warnings = drafts.flatMap((draft) => draft.warnings).filter(({ code }) => code !== 'later-counter');
  const shared: Warning[] = [{ code: 'shared', severity: 'caution', message }];
  if (first.variants && !signsLast(first)) shared.push(ANY_SIGNERS);
  const isLast = isTeams && drafts.every(({ awaited }) => awaited.length === 0);
  return [
    { ...first, warnings: [...warnings, ...(isLast ? [SENDS_IT] : shared)] },
    ...drafts.slice(1).map((draft) => ({ ...draft, warnings: [] })),
  ];
}
