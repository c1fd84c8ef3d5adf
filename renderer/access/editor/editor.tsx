import { type ReactNode, useState } from 'react';
import type { AccessChange } from '../../../shared/contract/access.ts';
import type { AccountView } from '../../../shared/contract/accounts.ts';
import { toFailure } from '../../../shared/errors.ts';
import { visible } from '../../../shared/text.ts';
import { call } from '../../api/call.ts';
import { useAnswer } from '../../api/hooks.ts';
import { useLatest } from '../../api/use-latest.ts';
import { refOf } from '../../api/wallet.ts';
import { useReview } from '../../review/use-review.ts';
import { Form } from '../../ui/form.tsx';
import { FailureText, Notice, Warnings } from '../../ui/notice.tsx';
import { descriptorOf, type Entries } from './entries.ts';
import { FlagsField } from './flags-field.tsx';
import { RulesField } from './rules-field.tsx';
import { SignersField } from './signers-field.tsx';

interface Props {
  account: AccountView;
  kind: 'add' | 'replaceMain';
  start: Entries;
  otherActions?: ReactNode;
  children?: ReactNode;
}

/** Makes a descriptor, and says all the while what it would mean. */
export function Editor({ account, kind, start, otherActions, children }: Props) {
  const ref = refOf(account);
  const terms = useAnswer('access.terms', { chainRid: ref.chainRid });
  const { moment } = useAnswer('access.show', { account: ref });
  const review = useReview();
  const [entries, setEntries] = useState(start);
  const set = (changed: Partial<Entries>) => setEntries((before) => ({ ...before, ...changed }));
  const change = (): AccessChange => ({ kind, descriptor: descriptorOf(entries) });
  return (
    <Form
      action="Review"
      otherActions={otherActions}
      onSubmit={async () => review(await call('access.change', { account: ref, change: change() }))}
    >
      <SignersField
        label={kind === 'add' ? 'Who signs' : 'New main key'}
        holders={entries}
        onChange={set}
        evmSigners={terms.evmSigners}
        remark={({ id }) => (account.keys.includes(id) ? 'has access already' : undefined)}
      />
      <FlagsField known={terms.flags} flags={entries.flags} onChange={(flags) => set({ flags })} />
      {kind === 'add' && (
        <RulesField
          rules={entries.rules}
          onChange={(rules) => set({ rules })}
          max={terms.maxRules}
          height={moment.height}
        />
      )}
      <Meaning account={account} read={change} />
      {children}
    </Form>
  );
}

function Meaning({ account, read }: { account: AccountView; read: () => AccessChange }) {
  let change: AccessChange | null = null;
  let missing = '';
  try {
    change = read();
  } catch (error) {
    missing = toFailure(error).message;
  }
  const { answer, failure } = useLatest('access.preview', change && { account: refOf(account), change });
  const refusal = failure ?? answer?.refusal;
  return (
    <section aria-label="What this means" aria-live="polite" className="stack tight">
      <p className="meaning">
        {answer ? visible(answer.sentence) : <span className="soft">{missing || '…'}</span>}
      </p>
      {refusal && (
        <Notice tone="danger">
          <FailureText failure={refusal} />
        </Notice>
      )}
      <Warnings warnings={answer?.warnings ?? []} />
    </section>
  );
}
