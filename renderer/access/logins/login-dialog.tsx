import { useState } from 'react';
import type { AccountView } from '../../../shared/contract/accounts.ts';
import type { ChainView } from '../../../shared/contract/networks.ts';
import type { TxRid } from '../../../shared/ids.ts';
import { call } from '../../api/call.ts';
import { refOf } from '../../api/wallet.ts';
import { ReceiptDialog } from '../../receipts/receipt-dialog.tsx';
import { useReview } from '../../review/use-review.ts';
import { optionsOf, SegmentedControl } from '../../ui/choice.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field } from '../../ui/field.tsx';
import { Form, type ReadField } from '../../ui/form.tsx';
import { CopyableId } from '../../ui/id.tsx';
import { ChainBanner } from '../../ui/network.tsx';
import { useClose, useOverlays } from '../../ui/overlays.tsx';
import { DescriptionItem, DescriptionList } from '../../ui/page.tsx';
import { DEFAULT_LOGIN, LoginFields } from './login-fields.tsx';

const HOLDERS = optionsOf(['own', 'This wallet'], ['other', 'Another program']);

export function LoginDialog({ account }: { account: AccountView }) {
  const { chain } = account;
  const [holder, setHolder] = useState('own');
  const [login, setLogin] = useState(DEFAULT_LOGIN);
  const { open, toast } = useOverlays();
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
    await review(start, (outcome) => {
      if (forOther && outcome.kind === 'transaction')
        open(<CountersignDialog chain={chain} txRid={outcome.txRid} />);
    });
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

function CountersignDialog({ chain, txRid }: { chain: ChainView; txRid: TxRid }) {
  const { open } = useOverlays();
  async function submit(field: ReadField) {
    await call('logins.countersign', { txRid, signature: field('signature') });
    open(<ReceiptDialog txRid={txRid} chain={chain} />);
  }
  return (
    <Dialog title="The program must sign too" banner={<ChainBanner chain={chain} />}>
      <Form action="Send" onSubmit={submit}>
        <p className="muted">
          A key is added only with its own consent. Have the program sign this digest as it stands, within ten
          minutes.
        </p>
        <DescriptionList>
          <DescriptionItem label="Digest">
            <CopyableId id={txRid} what="digest" />
          </DescriptionItem>
        </DescriptionList>
        <Field
          name="signature"
          label="Its signature"
          variant="code"
          rows={3}
          hint="secp256k1, r and s: 128 hex digits"
        />
      </Form>
    </Dialog>
  );
}
