import type { PayoutRow } from '../../shared/contract/payouts.ts';
import { listInWords } from '../../shared/plural.ts';
import type { Warning } from '../../shared/review.ts';

const MAX_ROWS_NAMED = 5;
const MAX_WARNINGS = 12;
/** These name a time, which differs from row to row, so one row stands for all. */
const PAID: Partial<Record<Warning['code'], string>> = {
  'paid-before': 'paid before, and approving pays again',
  'paid-earlier': 'also paid in an earlier period',
};

/** Each warning once, with the rows that it is about. Dangers come first, so none is cut in favour of a caution. */
export function rowWarnings(rows: Pick<PayoutRow, 'row' | 'warnings'>[], noun = 'Row'): Warning[] {
  const flagged = rows.flatMap((row) => row.warnings.map((warning) => ({ row: row.row, warning })));
  const groups = Map.groupBy(flagged, ({ warning }) => (PAID[warning.code] ? warning.code : warning.message));
  const warnings = [...groups.values()].flatMap((group) => {
    const warning = group[0]?.warning;
    if (!warning) return [];
    const isEvery = group.length === rows.length && rows.length > 1;
    const which = isEvery ? `Every ${noun.toLowerCase()}` : rowsInWords(group, noun);
    const example =
      group.length === 1
        ? warning.message
        : `For example, ${noun.toLowerCase()} ${group[0]?.row}: ${warning.message}`;
    const message = PAID[warning.code]
      ? `${which} ${isEvery || group.length === 1 ? 'was' : 'were'} ${PAID[warning.code]}. ${example}`
      : `${which}: ${warning.message}`;
    return { ...warning, message, about: group.map(({ row }) => row) };
  });
  warnings.sort((a, b) => Number(b.severity === 'danger') - Number(a.severity === 'danger'));
  const cut = warnings.splice(MAX_WARNINGS);
  const [next] = cut;
  const rest = [...new Set(cut.flatMap(({ about }) => about))].map((row) => ({ row }));
  const more = `${rowsInWords(rest, noun)} ${rest.length === 1 ? 'has' : 'have'} further warnings.`;
  return [...warnings, ...(next ? [{ ...next, code: 'more' as const, message: more }] : [])].map(
    ({ code, severity, message }) => ({ code, severity, message }),
  );
}

export function rowsInWords(rows: { row: number }[], noun = 'Row'): string {
  const named = rows.slice(0, MAX_ROWS_NAMED).map(({ row }) => String(row));
  const more = rows.length > MAX_ROWS_NAMED ? [`${rows.length - MAX_ROWS_NAMED} more`] : [];
  return `${rows.length === 1 ? noun : `${noun}s`} ${listInWords([...named, ...more])}`;
}
