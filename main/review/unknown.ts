import type { Detail, Warning } from '../../shared/review.ts';
import { visible } from '../../shared/text.ts';
import { type Gtv, isDict, sortedEntries } from '../postchain/gtv/value.ts';
import { formatLiteral } from '../postchain/literal/format.ts';
import type { Operation } from '../postchain/transaction.ts';
import type { DescribeContext, Description } from './operation.ts';
import { partyDetail } from './words.ts';

const PLAIN_NAME = /^[\w.]{1,100}$/;

/** An operation that is not known: its name and arguments as they stand, and no guess at its meaning. */
export function describeUnknown({ name, args }: Operation, { account, facts }: DescribeContext): Description {
  const shownName = PLAIN_NAME.test(name) ? name : formatLiteral(name);
  const parameters = facts.parametersOf(name) ?? [];
  const listed = (values: Gtv[], prefix: string) =>
    values.map(
      (value, i): Detail => ({
        label: prefix + visible(parameters[i] ?? `argument ${i + 1}`),
        kind: 'text',
        value: formatLiteral(value),
      }),
    );
  const others = facts.hashVersion === 2 ? [] : otherReadings(args);
  const unnamed = facts.keysActDirectly
    ? ', and on this chain it can act for any account of the keys that sign'
    : '';
  const reach = account === undefined ? unnamed : ', and it acts for your account';

  const warnings: Warning[] = [
    {
      code: 'unknown-operation',
      severity: reach ? 'danger' : 'caution',
      message: `Latchkey does not know what ${shownName} does${reach}. Approve it only if you trust the app.`,
    },
  ];
  if (others.length > 0) {
    const message = `Under hash version 1, this signature also holds for ${shownName} with the contents of its one argument as separate arguments. Check each reading.`;
    warnings.push({ code: 'two-readings', severity: 'danger', message });
  }
  return {
    sentence: `Call ${shownName}`,
    details: [
      ...(account === undefined ? [] : [partyDetail('For', account, facts)]),
      ...listed(args, ''),
      ...others.flatMap((reading, i) => listed(reading, `Reading ${i + 2}: `)),
    ],
    warnings,
  };
}

/** The argument lists that hash version 1 cannot tell from a list of one container. */
function otherReadings([only, ...rest]: Gtv[]): Gtv[][] {
  if (rest.length > 0) return [];
  const inner = Array.isArray(only) ? only : isDict(only) ? sortedEntries(only).flat() : undefined;
  return inner ? [inner, ...otherReadings(inner)] : [];
}
