import { LatchkeyError } from '../../shared/errors.ts';
import type { Warning } from '../../shared/review.ts';
import { STAKE } from '../../shared/staking.ts';
import type { WarningCode } from '../../shared/warning-codes.ts';
import { memoize } from '../async/memoize.ts';
import { rowWarnings } from '../review/row-warnings.ts';
import { timeInWords } from '../review/words.ts';
import type {
  Conflicts,
  DatedConflicts,
  EarlierTransaction,
  Repeat,
  TransactionSummary,
} from './conflicts.ts';
import { isUnderWay } from './outbox.ts';

const SIGNED_BEFORE: Warning = {
  code: 'signed-before',
  severity: 'caution',
  message:
    'This wallet has signed this very transaction before. However often it is signed, it can go through only once.',
};

const CODES: Record<EarlierTransaction['state'], WarningCode> = {
  confirmed: 'paid-before',
  ended: 'may-have-landed',
  proposed: 'proposed-before',
  outbox: 'both-may-land',
  queued: 'both-may-land',
  'handed back': 'both-may-land',
  'in transit': 'both-may-land',
};

const HOLDERS: Partial<Record<EarlierTransaction['state'], string>> = {
  proposed: 'A proposal under Approvals',
  queued: 'A payout that is under way',
  'handed back': 'A signature that you gave to an app',
};

export class ConflictError extends LatchkeyError {
  override name = 'ConflictError';
}

/** Throws for the conflicts that no approval can make good. */
export function checkConflicts({ identical, sameCounter, unreplacedRow }: Conflicts): void {
  if (identical.some(({ state }) => state === 'outbox')) {
    throw new ConflictError('This wallet has signed and sent exactly this already. See Activity.');
  }
  if (unreplacedRow !== null) {
    throw new ConflictError(
      `Row ${unreplacedRow} has an EVM signature that can still take effect, and a new one would not void it. It ends once that key has been used for something else. Try again then.`,
    );
  }
  if (sameCounter.some(({ progress }) => progress && isUnderWay(progress))) {
    throw new ConflictError(
      'An EVM key signs one transaction at a time, and its last one is still under way. Wait for it in Activity.',
    );
  }
}

export function conflictWarnings(
  drafts: TransactionSummary[],
  conflicts: DatedConflicts,
  isPayout: boolean,
): Warning[] {
  const actions = drafts.flatMap((draft) => draft.actions);
  const warningsOf = repeatWarnings(conflicts);
  const rows = actions.map(({ row, key }, i) => ({ row: row ?? i + 1, warnings: warningsOf(key) }));
  const holders = new Set(conflicts.sameCounter.flatMap(({ state }) => HOLDERS[state] ?? []));
  const isSignedBefore = conflicts.identical.some(
    ({ state, signers }) => state === 'handed back' && signers.length > 0,
  );
  return [
    ...(isPayout || actions.length > 1
      ? rowWarnings(rows, isPayout ? 'Row' : 'Payment')
      : rows.flatMap(({ warnings }) => warnings)),
    ...[...holders].map(
      (holder): Warning => ({
        code: 'same-turn',
        severity: 'caution',
        message: `${holder} waits to be the next thing that this EVM key does, and so does this. Whichever goes through first cancels the other.`,
      }),
    ),
    ...(isSignedBefore ? [SIGNED_BEFORE] : []),
  ];
}

/** Gives, for the key of an action, the latest repeat of each kind. */
export function repeatWarnings({ repeats, recentSince }: DatedConflicts): (key: string) => Warning[] {
  const byTime = [...repeats.values()].sort((a, b) => a.earlier.at - b.earlier.at);
  const byKey = Map.groupBy(byTime, ({ action }) => action.key);
  const warningsOf = memoize((key: string) => {
    const latest = new Map(byKey.get(key)?.map((each) => [CODES[each.earlier.state], each]));
    return [...latest.values()].map((repeat) => repeatWarning(repeat, recentSince));
  });
  return (key) => (byKey.has(key) ? warningsOf(key) : []);
}

function repeatWarning({ earlier, action }: Repeat, recentSince: number): Warning {
  const isStake = action.key.startsWith(STAKE);
  const same = isStake ? 'same stake' : action.isPayment ? 'same amount to the same recipient' : 'same thing';
  const when = timeInWords(BigInt(earlier.at));
  const payout = earlier.payoutName && `the payout “${earlier.payoutName}”`;
  const both = 'If you approve this too, both may go through.';
  const inPayout = `The ${same} is row ${action.row} of ${payout}, which can still be paid. ${both}`;
  const messages: Record<EarlierTransaction['state'], string> = {
    confirmed: isStake
      ? `This account staked the same amount on ${when}. Approving this stakes it once more.`
      : `The same amount went to the same recipient on ${when}${payout ? `, in ${payout}` : ''}.`,
    ended: `The ${same} was signed on ${when}. The nodes say that it never went through, but they cannot prove that. If they are wrong, approving this pays twice. To be safe, ${isStake ? 'look at the stake' : 'ask the recipient'} first.`,
    proposed: `The ${same} was proposed on ${when}${earlier.isDiscarded ? ' and discarded, but' : ', and'} whoever has that file can still complete and send it. If this goes ahead too, both may go through.`,
    outbox: payout
      ? inPayout
      : `On ${when} you signed the ${same}, and it can still take effect. ${both} To be safe, retry the first one in Activity.`,
    queued: inPayout,
    'handed back': `On ${when} you signed the ${same} for an app, which can still send it. ${both}`,
    'in transit': `The ${same} is on its way to another chain, and can still arrive. ${both}`,
  };
  if (earlier.state === 'confirmed' && earlier.at < recentSince)
    return { code: 'paid-earlier', severity: 'info', message: messages.confirmed };
  return { code: CODES[earlier.state], severity: 'danger', message: messages[earlier.state] };
}
