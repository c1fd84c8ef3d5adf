import { useState } from 'react';
import type { ChainView } from '../../../shared/contract/networks.ts';
import { call } from '../../api/call.ts';
import { useReview } from '../../review/use-review.ts';
import { Dialog, DoneActions } from '../../ui/dialog.tsx';
import { Field } from '../../ui/field.tsx';
import { Form, type ReadField } from '../../ui/form.tsx';
import { CopyButton } from '../../ui/id.tsx';
import { ChainBanner } from '../../ui/network.tsx';

export function VoucherDialog({ chain }: { chain: ChainView }) {
  const [command, setCommand] = useState<string>();
  const review = useReview();
  async function submit(field: ReadField) {
    const added = await call('registration.addVoucher', { chainRid: chain.rid, code: field('code') });
    return added.kind === 'requested' ? review(added) : setCommand(added.command);
  }
  return (
    <Dialog title="Issue a voucher" banner={<ChainBanner chain={chain} />}>
      {command === undefined ? (
        <Form action="Continue" onSubmit={submit}>
          <p className="muted">
            The chain’s admin adds the hash of a code. Whoever knows the code can open one account.
          </p>
          <Field
            autoFocus
            name="code"
            label="Code"
            hint="Make it long and hard to guess: its hash is public."
          />
        </Form>
      ) : (
        <>
          <p className="muted">
            This wallet does not hold the admin’s key. Whoever does can add the voucher with this:
          </p>
          <pre className="command">{command}</pre>
          <DoneActions>
            <CopyButton text={command}>Copy command</CopyButton>
          </DoneActions>
        </>
      )}
    </Dialog>
  );
}
