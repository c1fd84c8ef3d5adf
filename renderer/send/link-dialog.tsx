import { useEffect, useEffectEvent, useState } from 'react';
import type { AccountView } from '../../shared/contract/accounts.ts';
import { LatchkeyError, toFailure } from '../../shared/errors.ts';
import { shortId } from '../../shared/ids.ts';
import { type PaymentLink, parsePaymentLink } from '../../shared/payment-link.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { accountKey, canSend, refOf } from '../api/wallet.ts';
import type { RouteParams } from '../navigation/navigation.ts';
import type { ShowReview } from '../review/use-review.ts';
import { accountOption } from '../ui/account.tsx';
import { Button } from '../ui/button.tsx';
import { Select } from '../ui/choice.tsx';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { useClose } from '../ui/overlays.tsx';

interface Props {
  review: ShowReview;
  navigate(screen: 'Send', params: RouteParams): void;
}

/** Leads from a payment link to its review, or to Send if it names no amount. */
export function OpenPaymentLinkDialog({ link, ...props }: Props & { link: string }) {
  return (
    <Dialog title="Payment link">
      <ParsedLink text={link} {...props} />
    </Dialog>
  );
}

function ParsedLink({ text, ...props }: Props & { text: string }) {
  const accounts = useApiQuery('accounts.list', {});
  try {
    const link = parsePaymentLink(text);
    return <PayerForm link={link} payers={payersOf(link, accounts)} {...props} />;
  } catch (error) {
    return (
      <>
        <FailureNotice failure={toFailure(error)} />
        <DoneActions label="Close" />
      </>
    );
  }
}

function payersOf({ chain, to }: PaymentLink, accounts: AccountView[]): [AccountView, ...AccountView[]] {
  const [first, ...others] = accounts.filter(
    (each) => each.chain.rid === chain && each.id !== to && canSend(each),
  );
  if (first) return [first, ...others];
  throw new LatchkeyError(
    `This link asks for a payment on the chain ${shortId(chain)}, where this wallet has no account to pay from. Turn on its network, or open an account there.`,
  );
}

function PayerForm({
  link,
  payers,
  review,
  navigate,
}: Props & { link: PaymentLink; payers: ReturnType<typeof payersOf> }) {
  const close = useClose();
  const [account, choose] = useState(payers[0]);
  const pay = useAction(async () => {
    const { to, asset: assetId, amount } = link;
    if (assetId !== undefined && amount !== undefined) {
      return review(
        await call('payments.draft', { from: refOf(account), to, assetId, amount, byLink: true }),
      );
    }
    navigate('Send', { account, recipient: to });
    return close?.();
  });
  const skipChoice = useEffectEvent(() => payers.length === 1 && pay.run());
  useEffect(() => void skipChoice(), []);

  return (
    <>
      <Select
        label="Pay from"
        options={payers.map(accountOption)}
        chosen={accountKey(account)}
        onChange={choose}
      />
      <FailureNotice failure={pay.failure} />
      <div className="actions">
        <Button onPress={close}>Cancel</Button>
        <Button variant="primary" isPending={pay.pending} onPress={() => pay.run()}>
          Continue
        </Button>
      </div>
    </>
  );
}
