import { AmbiguousAmountError, formatAmount, parseAmount } from '../../shared/amount.ts';
import { type Asset, type Balance, formatBalance, symbolOf } from '../../shared/assets.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import type { AssetId } from '../../shared/ids.ts';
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
  balance: Balance;
  onAsset: (id: AssetId) => void;
  typed: string;
  onType: (typed: string) => void;
  problem: LatchkeyError | null;
  autoFocus: boolean;
}

export function AmountField({ held, balance, onAsset, typed, onType, problem, autoFocus }: Props) {
  const { asset, amount } = balance;
  const assets = held.map(({ asset }) => assetOption(asset));
  return (
    <div className="stack tight">
      <div className="amount-and-asset">
        <Field
          label="Amount"
          variant="numeric"
          inputMode="decimal"
          placeholder="0"
          value={typed}
          onChange={onType}
          hint={`You have ${visible(formatBalance(balance))}`}
          error={problem ? visible(problem.message) : undefined}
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
        <Select label="Asset" options={assets} chosen={asset.id} onChange={onAsset} />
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
