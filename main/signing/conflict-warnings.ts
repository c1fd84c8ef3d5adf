import { LatchkeyError } from '../../shared/errors.ts';
import type { Warning } from '../../shared/review.ts';
import { rowWarnings } from '../review/row-warnings.ts';
import { timeInWords } from '../review/words.ts';
import type { Action, Conflicts, EarlierTransaction, Repeat, Summary } from './conflicts.ts';
import { isUnderWay } from './outbox.ts';

const SIGNED_BEFORE: Warning = {
  code: 'signed-before',
  severity: 'caution',
  message:
    'This wallet has signed this very transaction before. However often it is signed, it can land only once.',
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

export function conflictWarnings(drafts: Summary[], conflicts: Conflicts, isPayout: boolean): Warning[] {
  const actions = drafts.flatMap((draft) => draft.actions);
  const repeats = repeatWarnings(actions, conflicts);
  const rows = actions.map(({ row }, i) => ({ row: row ?? i + 1, warnings: repeats[i] ?? [] }));
  const holders = new Set(conflicts.sameCounter.flatMap(({ state }) => HOLDERS[state] ?? []));
  const isSignedBefore = conflicts.identical.some(
    ({ state, signers }) => state === 'handed back' && signers.length > 0,
  );
  return [
    ...(isPayout || actions.length > 1 ? rowWarnings(rows, isPayout ? 'Row' : 'Payment') : repeats.flat()),
    ...[...holders].map(
      (holder): Warning => ({
        code: 'same-turn',
        severity: 'caution',
        message: `${holder} waits to be the next thing that this EVM key does, and so does this. Whichever lands first makes the other void.`,
      }),
    ),
    ...(isSignedBefore ? [SIGNED_BEFORE] : []),
  ];
}

/** For each action, the latest repeat of each kind. */
export function repeatWarnings(actions: Action[], { repeats }: Conflicts): Warning[][] {
  const byKey = new Map(
    [...repeats].map(([key, found]) => {
      const byState = new Map(
        [...found.values()]
          .sort((a, b) => a.earlier.at - b.earlier.at)
          .map((each) => [each.earlier.state, each]),
      );
      const warnings = [...byState.values()].map(repeatWarning);
      return [key, [...new Map(warnings.map((each) => [each.code, each])).values()]];
    }),
  );
  return actions.map(({ key }) => byKey.get(key) ?? []);
}

function repeatWarning({ earlier, action }: Repeat): Warning {
  const danger = (code: Warning['code'], message: string): Warning => ({ code, severity: 'danger', message });
  const bothMayLand = (cause: string, advice = '') =>
    danger('both-may-land', `${cause} If you approve this too, both may land.${advice}`);
  const same = action.isPayment ? 'the same amount to the same recipient' : 'the same thing';
  const Same = `T${same.slice(1)}`;
  const when = timeInWords(BigInt(earlier.at));
  const payout = earlier.payoutName && `the payout “${earlier.payoutName}”`;
  switch (earlier.state) {
    case 'confirmed':
      return danger(
        'paid-before',
        `The same amount went to the same recipient on ${when}${payout ? `, in ${payout}` : ''}.`,
      );
    case 'proposed':
      return danger(
        'proposed-before',
        `${Same} was proposed on ${when}${earlier.isDiscarded ? ' and discarded, but' : ', and'} whoever has that file can still complete and send it. If this goes ahead too, both may land.`,
      );
    case 'handed back':
      return bothMayLand(`On ${when} you signed ${same} for an app, which can still send it.`);
    case 'in transit':
      return bothMayLand(`${Same} is on its way to another chain, and can still arrive.`);
    case 'queued':
    case 'outbox':
      return payout
        ? bothMayLand(`${Same} is row ${action.row} of ${payout}, which can still be paid.`)
        : bothMayLand(
            `On ${when} you signed ${same}, and it can still take effect.`,
            ' To be safe, retry the first one in Activity.',
          );
  }
}
