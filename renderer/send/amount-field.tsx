import { AmbiguousAmountError, formatAmount, parseAmount } from '../../shared/amount.ts';
import { type Asset, type Balance, formatBalance, symbolOf } from '../../shared/assets.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { visible } from '../../shared/text.ts';
import { assetOption } from '../ui/asset.tsx';
import { Button } from '../ui/button.tsx';
import { Select } from '../ui/choice.tsx';
import { Field } from '../ui/field.tsx';

export function amountProblem(typed: string, { decimals }: Asset): LatchkeyError | null {
  try {
    parseAmount(typed, decimals);
    return null;
  } catch (error) {
    if (error instanceof LatchkeyError) return error;
    throw error;
  }
}

interface Props {
  held: Balance[];
  /** It may be one that the account does not hold. */
  asset: Asset;
  /** Without it there is no choice of asset. */
  onAsset?: (asset: Asset) => void;
  typed: string;
  onType: (typed: string) => void;
  problem: LatchkeyError | null;
  autoFocus: boolean;
}

export function AmountField({ held, asset, onAsset, typed, onType, problem, autoFocus }: Props) {
  const balance = held.find((each) => each.asset.id === asset.id);
  const amount = balance?.amount ?? 0n;
  const assets = [...held, ...(balance ? [] : [{ asset }])].map(({ asset }) => ({
    ...assetOption(asset),
    value: asset,
  }));
  const lacking =
    !balance && typed !== '' && `This account holds no ${symbolOf(asset)}. Choose another asset or account.`;
  const error = lacking || problem?.message;
  return (
    <div className="stack tight">
      <div className={onAsset && 'amount-and-asset'}>
        <Field
          label="Amount"
          variant="numeric"
          inputMode="decimal"
          placeholder="0"
          value={typed}
          onChange={onType}
          hint={`You have ${visible(formatBalance({ asset, amount }))}`}
          error={error && visible(error)}
          autoFocus={autoFocus}
          suffix={
            <Button
              variant="quiet"
              onPress={() => onType(formatAmount(amount, asset.decimals, { grouped: false }))}
            >
              Max
            </Button>
          }
        />
        {onAsset && <Select label="Asset" options={assets} chosen={asset.id} onChange={onAsset} />}
      </div>
      {problem instanceof AmbiguousAmountError && (
        <div className="inline">
          {problem.readings.map((reading) => (
            <Button key={reading} onPress={() => onType(reading)}>
              I mean {reading} {visible(symbolOf(asset))}
            </Button>
          ))}
        </div>
      )}
    </div>
  );
}
