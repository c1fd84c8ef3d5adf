import { hash } from 'node:crypto';
import { type Balance, formatBalance } from '../../../shared/assets.ts';
import type { Outcome } from '../../../shared/contract/signing.ts';
import { listInWords } from '../../../shared/plural.ts';
import type { Review, Warning } from '../../../shared/review.ts';
import { visible } from '../../../shared/text.ts';
import { STAYS } from '../../review/changes.ts';
import { distinctWarnings } from '../../review/review.ts';
import type { SigningRequest } from '../../signing/approvals.ts';
import { LIFETIME_MS } from '../../signing/draft.ts';
import type { NameOf } from '../accounts/names.ts';
import type { RescuePlan } from './planning.ts';

const REPLACES_MAIN: Warning = {
  code: 'replaces-main',
  severity: 'danger',
  message:
    'The old keys stop working for each account below, here and in every other wallet or script. Only the new keys can undo that.',
};

/** A rotation leaves the other keys alone, and its plan says which those are. */
function stayingIn(review: Review | undefined): string | null {
  const details = review?.effects.flatMap(({ details }) => details) ?? [];
  const rights = details.flatMap((each) =>
    each.kind === 'text' && each.label === STAYS ? `${each.value} stays.` : [],
  );
  return rights.join(' ') || null;
}

/** One id is one account, on however many chains. */
function headline(steps: RescuePlan['steps'], successor: string): string {
  const accounts = new Set(steps.map(({ accountId }) => accountId)).size;
  const chains = new Set(steps.map(({ chain }) => chain.rid)).size;
  if (accounts === 0)
    return 'No account was found that a leaked key can act for. Approving only marks the keys as leaked';
  const where = chains > 1 ? ` on ${chains} chains` : '';
  return `Hand ${accounts === 1 ? 'one account' : `${accounts} accounts`}${where} over to “${visible(successor)}”`;
}

function holdingsInWords([first, ...others]: Balance[]): string | null {
  return first ? formatBalance(first) + (others.length > 0 ? ` and ${others.length} more` : '') : null;
}

/** The requests of a plan as one, with one digest and one approval. */
export function planRequest(
  { steps, unreached, successor }: RescuePlan,
  { nameOf, now, execute }: { nameOf: NameOf; now: number; execute(): Promise<Outcome> },
): SigningRequest {
  const requests = steps.flatMap(({ request }) => request ?? []);
  const dangers = requests
    .flatMap(({ review }) => review.warnings)
    .filter(({ severity }) => severity === 'danger')
    .map((warning) => (warning.code === REPLACES_MAIN.code ? REPLACES_MAIN : warning));
  const missed: Warning[] =
    unreached.length === 0
      ? []
      : [
          {
            code: 'chains-unreached',
            severity: 'caution',
            message: `${listInWords(unreached.map(({ name }) => visible(name)))} did not answer, so any accounts there are not in this plan. Go ahead, and try again for those.`,
          },
        ];
  const review: Review = {
    chainRid: null,
    effects: [
      {
        sentence: headline(steps, successor),
        details: [],
      },
    ],
    parts: steps.map((step) => ({
      chain: { name: step.chain.name, kind: step.chain.network.kind },
      account: { id: step.accountId, name: nameOf(step) },
      holds: holdingsInWords(step.balances),
      summary: step.remedy.summary,
      limit: step.remedy.limit ?? stayingIn(step.request?.review),
      review: step.request?.review ?? null,
    })),
    warnings: [...distinctWarnings(dangers), ...missed],
    signers: [],
    deadline: null,
    operations: [],
  };
  return {
    digest: hash('sha256', requests.map(({ digest }) => digest).join()).toUpperCase(),
    review,
    lapsesAt: Math.min(now + LIFETIME_MS, ...requests.map(({ lapsesAt }) => lapsesAt)),
    target: async () => ({
      kind: 'chains',
      networks: [...new Set(steps.map(({ chain }) => chain.network.kind))],
    }),
    execute,
  };
}
