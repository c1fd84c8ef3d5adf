import type { Warning } from '../../../shared/review.ts';
import { deadlineOf } from '../../review/review.ts';
import { timeInWords } from '../../review/words.ts';
import type { Draft } from '../../signing/draft.ts';
import type { ProposalRecord, Step } from '../../store/tables/proposals.ts';
import { stepId } from './copies.ts';

const SAME_TURN: Warning = {
  code: 'same-turn',
  severity: 'caution',
  message:
    'A proposal under Approvals is made for the same turn of these EVM signers. Whichever lands first makes the other stale.',
};

export const FROM_A_FILE: Warning = {
  code: 'from-file',
  severity: 'caution',
  message:
    'A file does not show who made it. Sign only what you asked for yourself, or have agreed on in another way.',
};

/** What a draft risks beside the proposals that can still land, discarded or not. */
export function rivalWarnings({ body, purpose, counters }: Draft, proposals: ProposalRecord[]): Warning[] {
  const id = stepId(body);
  const others = proposals
    .filter(
      ({ ending, chainRid, steps }) =>
        !ending && chainRid === body.chainRid && steps.every((step) => step.id !== id),
    )
    .flatMap((proposal) => proposal.steps.map((step) => ({ ...proposal, ...step })));
  const turns = new Set(counters.map(turnOf));
  const sharesTurn = (other: Step) => other.counters.some((use) => turns.has(turnOf(use)));
  // Of two transactions on one counter, at most one can land.
  const twin = others.find((other) => other.purpose === purpose && !sharesTurn(other));
  const message = `The same thing was proposed on ${timeInWords(BigInt(twin?.createdAt ?? 0))}${twin?.isDiscarded ? ' and discarded, but' : ', and'} whoever has that file can still complete and send it. If this goes ahead too, both may land.`;
  return [
    ...(twin ? [{ code: 'proposed-before', severity: 'danger', message } as const] : []),
    ...(others.some(sharesTurn) ? [SAME_TURN] : []),
  ];
}

function turnOf({ account, descriptor, counter }: Draft['counters'][number]): string {
  return `${account}:${descriptor}:${counter}`;
}

/** With what it means to sign something that others will hold. */
export function asShared(draft: Draft, ahead: number): Draft {
  const deadline = deadlineOf(draft.body.operations);
  const lasts =
    draft.counters.length > 0
      ? 'EVM signatures have no expiry: they hold until these signers next act for the account, and are stale from then on.'
      : `Whoever gathers the others can send this ${deadline === null ? 'at any time' : `until ${timeInWords(BigInt(deadline))}`}.`;
  const order =
    ahead > 0 ? ` This one is number ${ahead + 1} in their order, and can be sent only in its turn.` : '';
  const message = `A signature cannot be taken back. ${lasts}${order}`;
  const warnings = draft.warnings.filter(({ code }) => code !== 'later-counter');
  return { ...draft, warnings: [...warnings, { code: 'shared', severity: 'caution', message }] };
}
