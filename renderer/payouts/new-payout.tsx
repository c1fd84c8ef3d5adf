import { Download } from 'lucide-react';
import { useState } from 'react';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { DecimalMark } from '../../shared/contract/payouts.ts';
import type { PayrollView } from '../../shared/contract/payrolls.ts';
import type { AssetId } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { accountKey, refOf } from '../api/wallet.ts';
import { useChosenAccount } from '../navigation/navigation.ts';
import { accountOption } from '../ui/account.tsx';
import { assetOption } from '../ui/asset.tsx';
import { Button } from '../ui/button.tsx';
import { type Option, Select } from '../ui/choice.tsx';
import { Form } from '../ui/form.tsx';
import { ChainBanner } from '../ui/network.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { useToastSaved } from '../ui/overlays.tsx';
import { SheetField, sheetSource } from '../ui/sheet-field.tsx';
import { PayoutLoadingMessage } from './loading-message.tsx';

const DECIMAL_MARKS: Option<DecimalMark | null>[] = [
  { id: 'shown', value: null, text: 'As the sheet shows' },
  { id: '.', value: '.', text: 'Point: 1,234.5' },
  { id: ',', value: ',', text: 'Comma: 1.234,5' },
];
const NO_ASSET: Option<null> = { id: 'none', value: null, text: 'Each row names its own' };
const NO_PAYROLL: Option<string | undefined> = {
  id: 'none',
  value: undefined,
  text: 'None: a single payout',
};

export function NewPayout({
  accounts,
  payrolls,
  onLoaded,
}: {
  accounts: AccountView[];
  payrolls: PayrollView[];
  onLoaded: (id: string) => void;
}) {
  const [account = accounts.find(({ balances }) => balances.length > 0) ?? accounts[0], choose] =
    useChosenAccount(accounts);
  const [wanted, setAssetId] = useState<AssetId | null>();
  const [decimalMark, setDecimalMark] = useState<DecimalMark | null>(null);
  const [wantedPayroll, setPayroll] = useState<string>();
  const [loading, setLoading] = useState(false);
  const toastSaved = useToastSaved();
  const template = useAction(async () => toastSaved(await call('payouts.saveTemplate', {})));
  if (!account) return null;

  const assets = account.balances.map(({ asset }) => asset);
  // Of several assets none is chosen for the user.
  const assetId =
    assets.find(({ id }) => id === wanted || (wanted === undefined && assets.length === 1))?.id ?? null;
  const onChain = payrolls.filter(({ last }) => last.from.chainRid === account.chain.rid);
  const payrollId = onChain.find(({ id }) => id === wantedPayroll)?.id;
  return (
    <>
      <ChainBanner chain={account.chain} />
      <div className="padded">
        <Form
          action="Check the rows"
          otherActions={
            <div className="small grow">
              {loading ? <PayoutLoadingMessage /> : 'You see every row before anything is signed.'}
            </div>
          }
          onSubmit={async (field) => {
            const request = {
              from: refOf(account),
              source: sheetSource(field),
              assetId,
              decimalMark,
              payrollId,
            };
            setLoading(true);
            onLoaded(await call('payouts.load', request).finally(() => setLoading(false)));
          }}
        >
          <div className="inline">
            <p className="muted grow">Pay every row of a spreadsheet with one approval.</p>
            <Button
              variant="quiet"
              icon={Download}
              isPending={template.pending}
              onPress={() => template.run()}
            >
              Save a template…
            </Button>
          </div>
          <FailureNotice failure={template.failure} />
          <Select
            label="From"
            options={accounts.map(accountOption)}
            chosen={accountKey(account)}
            onChange={(other) => {
              // The rows were meant in the asset that was shown.
              if (assetId) setAssetId(assetId);
              choose(other);
            }}
          />
          {onChain.length > 0 && (
            <Select
              label="Payroll"
              options={[
                NO_PAYROLL,
                ...onChain.map(({ id, name }) => ({
                  id,
                  value: id,
                  text: `A new sheet for ${visible(name)}`,
                })),
              ]}
              chosen={payrollId ?? NO_PAYROLL.id}
              onChange={setPayroll}
            />
          )}
          <SheetField name="payout">
            Excel (.xlsx), CSV or a plain list. It needs a <strong>recipient</strong> and an{' '}
            <strong>amount</strong> in each row, and may have asset, memo, note and name.
          </SheetField>
          <div className="columns">
            <Select
              label="Asset, where a row names none"
              options={[...assets.map(assetOption), NO_ASSET]}
              chosen={assetId ?? NO_ASSET.id}
              onChange={setAssetId}
            />
            <Select
              label="Decimal mark"
              options={DECIMAL_MARKS}
              chosen={decimalMark ?? 'shown'}
              onChange={setDecimalMark}
            />
          </div>
        </Form>
      </div>
    </>
  );
}
