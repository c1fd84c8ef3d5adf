import { useState } from 'react';
import { parseAmount } from '../../shared/amount.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import { formatPaymentLink } from '../../shared/payment-link.ts';
import { call } from '../api/call.ts';
import { assetOption } from '../ui/asset.tsx';
import { Select } from '../ui/choice.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Field } from '../ui/field.tsx';
import { useOverlays } from '../ui/overlays.tsx';

/** Makes a link that opens a payment to this account in the sender's Latchkey. */
export function CreatePaymentLinkDialog({ account }: { account: AccountView }) {
  const { toast } = useOverlays();
  const assets = account.balances.map(({ asset }) => asset);
  const [asset, choose] = useState(assets[0]);
  const [typed, setTyped] = useState('');

  async function copy() {
    const sum = asset && typed.trim() ? { asset: asset.id, amount: parseAmount(typed, asset.decimals) } : {};
    await call('system.copy', {
      text: formatPaymentLink({ chain: account.chain.rid, to: account.id, ...sum }),
    });
    toast('Link copied');
  }
  return (
    <FormDialog title="Make a payment link" action="Copy link" onSubmit={copy}>
      <p className="muted">
        The link opens a payment to this account in the sender’s Latchkey, for them to review.
      </p>
      {asset && (
        <>
          <Select
            label="Asset"
            options={assets.map(assetOption)}
            chosen={asset.id}
            onChange={(id) => choose(assets.find((each) => each.id === id))}
          />
          <Field
            autoFocus
            inputMode="decimal"
            label="Amount, if you ask for one"
            value={typed}
            onChange={setTyped}
          />
        </>
      )}
    </FormDialog>
  );
}
