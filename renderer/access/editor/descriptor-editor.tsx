import { type ReactNode, useState } from 'react';
import type { AccessChange } from '../../../shared/contract/access.ts';
import type { AccountView } from '../../../shared/contract/accounts.ts';
import { toFailure } from '../../../shared/errors.ts';
import { visible } from '../../../shared/text.ts';
import { call } from '../../api/call.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { useLatestApiQuery } from '../../api/use-latest-api-query.ts';
import { refOf } from '../../api/wallet.ts';
import { useReview } from '../../review/use-review.ts';
import { Form } from '../../ui/form.tsx';
import { FailureText, Notice, Warnings } from '../../ui/notice.tsx';
import { FlagsField } from './flags-field.tsx';
import { type DescriptorFormValues, descriptorOf, saveNames } from './form-values.ts';
import { RulesField } from './rules-field.tsx';
import { SignersField } from './signers-field.tsx';

interface Props {
  account: AccountView;
  kind: 'add' | 'replaceMain';
  start: DescriptorFormValues;
  /** Stands in for the preview until something is changed. */
  hintAtStart?: string | undefined;
  otherActions?: ReactNode;
  /** For every account that has the same main key. */
  everywhere?: boolean;
  children?: ReactNode;
}

/** Makes a descriptor, and says all the while what it would mean. */
export function DescriptorEditor({
  account,
  kind,
  start,
  hintAtStart,
  otherActions,
  everywhere,
  children,
}: Props) {
  const ref = refOf(account);
  const terms = useApiQuery('access.terms', { chainRid: ref.chainRid });
  const { moment } = useApiQuery('access.show', { account: ref });
  const review = useReview();
  const [values, setValues] = useState(start);
  const set = (changed: Partial<DescriptorFormValues>) => setValues((before) => ({ ...before, ...changed }));
  const change = (): AccessChange => ({ kind, descriptor: descriptorOf(values) });
  const request = () =>
    everywhere
      ? call('rescue.rotate', { account: ref, descriptor: descriptorOf(values) })
      : call('access.change', { account: ref, change: change() });
  return (
    <Form
      action="Review"
      otherActions={otherActions}
      onSubmit={async () => {
        await saveNames(values);
        await review(await request());
      }}
    >
      <SignersField
        label={kind === 'add' ? 'Who signs' : 'New main key'}
        signerValues={values}
        onChange={set}
        evmSigners={terms.evmSigners}
        remark={({ id }) => (account.keys.includes(id) ? 'has access already' : undefined)}
      />
      <FlagsField known={terms.flags} flags={values.flags} onChange={(flags) => set({ flags })} />
      {kind === 'add' && (
        <RulesField
          rules={values.rules}
          onChange={(rules) => set({ rules })}
          max={terms.maxRules}
          height={moment.height}
        />
      )}
      {hintAtStart && values === start ? (
        <p className="preview-sentence muted">{hintAtStart}</p>
      ) : (
        <ChangePreview account={account} read={change} />
      )}
      {children}
    </Form>
  );
}

function ChangePreview({ account, read }: { account: AccountView; read: () => AccessChange }) {
  let change: AccessChange | null = null;
  let missing = '';
  try {
    change = read();
  } catch (error) {
    missing = toFailure(error).message;
  }
  const { data: preview, failure } = useLatestApiQuery(
    'access.preview',
    change && { account: refOf(account), change },
  );
  const refusal = failure ?? preview?.refusal;
  return (
    <section aria-label="What this means" aria-live="polite" className="stack tight">
      <p className="preview-sentence">
        {preview ? visible(preview.sentence) : <span className="muted">{missing || '…'}</span>}
      </p>
      {refusal && (
        <Notice tone="danger">
          <FailureText failure={refusal} />
        </Notice>
      )}
      <Warnings warnings={preview?.warnings ?? []} />
    </section>
  );
}
