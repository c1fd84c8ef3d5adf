import { useState } from 'react';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { Exported, ExportFormat } from '../../shared/contract/activity.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { refOf } from '../api/wallet.ts';
import { optionsOf, SegmentedControl } from '../ui/choice.tsx';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { Form } from '../ui/form.tsx';
import { Notice } from '../ui/notice.tsx';
import { formatCount } from '../ui/plural.ts';
import { type DateRange, isUnfinished, periodOf } from './days.ts';
import { DateRangeFields } from './filters.tsx';

const FORMATS = optionsOf<ExportFormat>(['csv', 'CSV'], ['json', 'JSON']);

export function ExportDialog({ account, start }: { account: AccountView | undefined; start: DateRange }) {
  const [days, setDays] = useState(start);
  const [format, setFormat] = useState<ExportFormat>('csv');
  const [exported, setExported] = useState<Exported | null>(null);
  async function save() {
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
          <p className="muted">
            Every transfer of {account ? <bdi>{visible(account.name)}</bdi> : 'all accounts'}, with exact
            amounts, your notes and a running balance.
          </p>
          <div className="stack tight">
            <div className="columns">
              <DateRangeFields days={days} onChange={(changes) => setDays({ ...days, ...changes })} />
            </div>
            <p className="small">
              Leave them empty for all of it. The days are those of your time zone; the times in the file are
              UTC.
            </p>
          </div>
          <SegmentedControl label="Format" options={FORMATS} chosen={format} onChange={setFormat} />
        </Form>
      )}
    </Dialog>
  );
}
