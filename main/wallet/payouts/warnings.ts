import type { PayoutRow } from '../../../shared/contract/payouts.ts';
import type { Warning } from '../../../shared/review.ts';
import { listInWords } from '../../review/words.ts';
import { PAID_BEFORE } from './examine.ts';

const MAX_ROWS_NAMED = 5;
const MAX_WARNINGS = 12;

/** Each warning once, with the rows that it is about. Dangers come first, so none is cut in favour of a caution. */
export function rowWarnings(rows: Pick<PayoutRow, 'row' | 'warnings'>[]): Warning[] {
  const flagged = rows.flatMap((row) => row.warnings.map((warning) => ({ row: row.row, warning })));
  const groups = Map.groupBy(flagged, ({ warning }) =>
    warning.code === PAID_BEFORE ? PAID_BEFORE : warning.message,
  );
  const warnings = [...groups.values()].flatMap((group) => {
    const warning = group[0]?.warning;
    if (!warning) return [];
    const which = group.length === rows.length && rows.length > 1 ? 'Every row' : rowsInWords(group);
    const message =
      warning.code === PAID_BEFORE
        ? `${which} ${which.startsWith('Rows') ? 'were' : 'was'} paid before, and approving pays again. Row ${group[0]?.row}: ${warning.message}`
        : `${which}: ${warning.message}`;
    return { ...warning, message, about: group.map(({ row }) => row) };
  });
  warnings.sort((a, b) => Number(b.severity === 'danger') - Number(a.severity === 'danger'));
  const cut = warnings.splice(MAX_WARNINGS);
  const [next] = cut;
  const rest = [...new Set(cut.flatMap(({ about }) => about))].map((row) => ({ row }));
  const more = `${rowsInWords(rest)} ${rest.length === 1 ? 'has' : 'have'} further warnings.`;
  return [...warnings, ...(next ? [{ ...next, code: 'more', message: more }] : [])].map(
    ({ code, severity, message }) => ({ code, severity, message }),
  );
}

export function leftOut(rows: PayoutRow[]): Warning {
  return {
    code: 'left-out',
    severity: 'caution',
    message: `${rowsInWords(rows)} cannot be paid, and will be left out.`,
  };
}

export function rowsInWords(rows: { row: number }[]): string {
  const named = rows.slice(0, MAX_ROWS_NAMED).map(({ row }) => String(row));
  const more = rows.length > MAX_ROWS_NAMED ? [`${rows.length - MAX_ROWS_NAMED} more`] : [];
  return `${rows.length === 1 ? 'Row' : 'Rows'} ${listInWords([...named, ...more])}`;
}
