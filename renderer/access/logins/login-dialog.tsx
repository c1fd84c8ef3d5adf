import { useState } from 'react';
import type { AccountView } from '../../../shared/contract/accounts.ts';
import { call } from '../../api/call.ts';
import { refOf } from '../../api/wallet.ts';
import { useReview } from '../../review/use-review.ts';
import { optionsOf, SegmentedControl } from '../../ui/choice.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field } from '../../ui/field.tsx';
import { Form, type ReadField } from '../../ui/form.tsx';
import { ChainBanner } from '../../ui/network.tsx';
import { useClose, useOverlays } from '../../ui/overlays.tsx';
import { DEFAULT_LOGIN, LoginFields } from './login-fields.tsx';

const HOLDERS = optionsOf(['own', 'This wallet'], ['other', 'Another program']);

export function LoginDialog({ account }: { account: AccountView }) {
  const { chain } = account;
  const [holder, setHolder] = useState('own');
  const [login, setLogin] = useState(DEFAULT_LOGIN);
  const { toast } = useOverlays();
  const close = useClose();
  const review = useReview();
  const forOther = holder === 'other';

  async function submit(field: ReadField) {
    const ref = refOf(account);
    const start = await (forOther
      ? call('logins.grant', { account: ref, publicKey: field('publicKey'), terms: login.terms })
      : call('logins.begin', { account: ref, ...login }));
    if (start.kind === 'reused') {
      toast('A login with those rights is still valid, so it is used again.');
      return close?.();
    }
    await review(start);
  }

  return (
    <Dialog title="Log in" banner={<ChainBanner chain={chain} />}>
      <Form action="Review" onSubmit={submit}>
        <SegmentedControl
          hideLabel
          label="Who holds the key"
          options={HOLDERS}
          chosen={holder}
          onChange={setHolder}
        />
        {forOther && (
          <Field
            name="publicKey"
            label="The program’s public key"
            variant="code"
            hint="Its key signs too, after you have."
          />
        )}
        <LoginFields chainRid={chain.rid} login={login} onChange={setLogin} forOther={forOther} />
      </Form>
    </Dialog>
  );
}
