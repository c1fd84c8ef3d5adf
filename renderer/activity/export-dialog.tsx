import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { Exported, ExportFormat } from '../../shared/contract/activity.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { formatCount } from '../../shared/plural.ts';
import { dayOf } from '../../shared/schedule.ts';
import { visible } from '../../shared/text.ts';
import { queryOf } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { accountKey, refOf } from '../api/wallet.ts';
import { accountOption } from '../ui/account.tsx';
import { type Option, optionsOf, SegmentedControl, Select } from '../ui/choice.tsx';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { Form } from '../ui/form.tsx';
import { Notice } from '../ui/notice.tsx';
import { type DateRange, isUnfinished, periodOf } from './days.ts';
import { ALL_ACCOUNTS, DateRangeFields } from './filters.tsx';

type Format = ExportFormat | 'statement';

const FORMATS = optionsOf<Format>(
  ['csv', 'CSV'],
  ['json', 'JSON'],
  ['koinly', 'Koinly'],
  ['statement', 'PDF statement'],
);
const EVERY_TRANSFER = 'Every transfer, with exact amounts, your notes and a running balance.';
const ABOUT: Record<Format, string> = {
  csv: EVERY_TRANSFER,
  json: EVERY_TRANSFER,
  koinly: 'A CSV file to import into Koinly, as one wallet for each account.',
  statement: 'One month for an accountant: opening and closing balances, each entry, and who approved it.',
};
const YEARS_OFFERED = 10;

/** This month first. */
function monthOptions(): Option<string>[] {
  const now = new Date();
  const format = new Intl.DateTimeFormat('en-GB', { month: 'long', year: 'numeric' });
  return Array.from({ length: 12 * YEARS_OFFERED }, (_, ago) => {
    const first = new Date(now.getFullYear(), now.getMonth() - ago).getTime();
    const id = dayOf(first).slice(0, -'-01'.length);
    return { id, value: id, text: format.format(first) + (ago === 0 ? ', so far' : '') };
  });
}

/** Such an account's statement for last month would be empty. */
function useIsNewThisMonth(account: AccountView | undefined): boolean {
  const now = new Date();
  const until = new Date(now.getFullYear(), now.getMonth()).getTime() - 1;
  const { data } = useQuery({
    ...queryOf('activity.list', { account: account ? refOf(account) : null, until, after: null }),
    enabled: account !== undefined,
  });
  return data?.items.length === 0;
}

interface Props {
  accounts: AccountView[];
  start: DateRange & { account: AccountView | undefined };
}

export function ExportDialog({ accounts, start }: Props) {
  const [days, setDays] = useState<DateRange>(start);
  const [chosen, choose] = useState(start.account);
  const [months] = useState(monthOptions);
  const [chosenMonth, setMonth] = useState<string>();
  const [format, setFormat] = useState<Format>('csv');
  const [exported, setExported] = useState<Exported | null>(null);
  const isOfOne = format === 'koinly' || format === 'statement';
  const account = chosen ?? (isOfOne ? accounts[0] : undefined);
  const isNew = useIsNewThisMonth(format === 'statement' ? account : undefined);
  const month = chosenMonth ?? months[isNew ? 0 : 1]?.id ?? '';
  async function save() {
    if (format === 'statement')
      return account ? call('activity.statement', { account: refOf(account), month }) : null;
    const unfinished = (['first', 'last'] as const).find((end) => isUnfinished(days[end]));
    if (unfinished)
      throw new LatchkeyError(`The ${unfinished} day is not a whole date, so nothing was exported.`);
    return call('activity.export', {
      account: account ? refOf(account) : null,
      period: periodOf(days),
      format,
    });
  }
  return (
    <Dialog title="Export the history">
      {exported ? (
        <>
          <p role="status">
            Saved {formatCount(exported.entries)} {exported.entries === 1 ? 'entry' : 'entries'} in{' '}
            <bdi>{visible(exported.fileName)}</bdi>.
          </p>
          {exported.caveats.map((caveat) => (
            <Notice key={caveat} tone="caution">
              {visible(caveat)}
            </Notice>
          ))}
          <DoneActions />
        </>
      ) : (
        <Form action="Save…" progress="Reading what is new…" onSubmit={() => save().then(setExported)}>
          <div className="stack tight">
            <SegmentedControl label="Format" options={FORMATS} chosen={format} onChange={setFormat} />
            <p className="small">{ABOUT[format]}</p>
          </div>
          <Select
            label="Account"
            options={[...(isOfOne ? [] : [ALL_ACCOUNTS]), ...accounts.map(accountOption)]}
            chosen={account ? accountKey(account) : ALL_ACCOUNTS.id}
            onChange={choose}
          />
          {format === 'statement' ? (
            <Select label="Month" options={months} chosen={month} onChange={setMonth} />
          ) : (
            <div className="stack tight">
              <div className="columns">
                <DateRangeFields days={days} onChange={(changes) => setDays({ ...days, ...changes })} />
              </div>
              <p className="small">
                Leave them empty for all of it. The days are those of your time zone; the times in the file
                are UTC.
              </p>
            </div>
          )}
        </Form>
      )}
    </Dialog>
  );
}
