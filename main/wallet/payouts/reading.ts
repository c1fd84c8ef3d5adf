import type { Asset } from '../../../shared/assets.ts';
import { Note } from '../../../shared/contract/call.ts';
import type { DecimalMark, PayoutRow, RowPayment } from '../../../shared/contract/payouts.ts';
import type { AccountId, AssetId } from '../../../shared/ids.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { memoize } from '../../async/memoize.ts';
import { problemOf, RowError } from '../sheets/accounts.ts';
import { ACCOUNT_HEADINGS, type Layout } from '../sheets/header.ts';
import { readSheet, type SheetRow } from '../sheets/sheet.ts';
import { quoted } from '../sheets/table.ts';
import { decimalMarkOf, readAmount, splitUnit } from './amounts.ts';

type Column = 'recipient' | 'amount' | 'asset' | 'memo' | 'note' | 'name';

const LAYOUT: Layout<Column> = {
  headings: {
    recipient: ACCOUNT_HEADINGS,
    amount: ['amount', 'quantity|qty|value|sum|payout|payment|tokens', 'total'],
    asset: ['asset id|token id', 'asset|token|currency|coin', 'symbol|ticker'],
    memo: ['memo', 'destination tag'],
    note: ['note|notes', 'reference|description|comment|comments|purpose'],
    name: ['name|recipient name|payee name|full name', 'recipient|payee|receiver|beneficiary|label'],
  },
  needed: ['recipient', 'amount'],
};
const MAX_LABEL_LENGTH = 60;

export interface Reader {
  /** Those that the paying account holds. */
  assets: Asset[];
  /** For rows that name no asset. */
  assetId: AssetId | null;
  decimalMark: DecimalMark | null;
  accountIn(cell: string): Promise<AccountId>;
  onProgress(done: number, total: number): void;
}

/** A sheet as payments. A row that cannot be read keeps its place, with the cause. */
export async function readPayout(
  text: string,
  reader: Reader,
): Promise<{ rows: PayoutRow[]; ignored: string[] }> {
  const sheet = await readSheet(text, LAYOUT);
  const mark =
    reader.decimalMark ?? decimalMarkOf(sheet.rows.map(({ cell }) => splitUnit(cell('amount'))[0]));
  const accountIn = memoize(reader.accountIn);

  async function paymentIn({ cell, flaw }: SheetRow<Column>): Promise<RowPayment> {
    if (flaw) throw new RowError(flaw);
    const to = await accountIn(cell('recipient'));
    const [number, unit] = splitUnit(cell('amount'));
    const asset = assetNamed([cell('asset'), unit, sheet.unitOf('amount')], reader);
    const tooLong = Note.safeParse(cell('note')).error?.issues[0]?.message;
    if (tooLong) throw new RowError(tooLong);
    return { to, asset, amount: readAmount(number, asset.decimals, mark), memo: cell('memo') || null };
  }

  const rows = await mapConcurrently(
    sheet.rows,
    async (line): Promise<PayoutRow> => {
      const read = await paymentIn(line).catch(problemOf);
      const outcome =
        typeof read === 'string' ? { payment: null, problem: read } : { payment: read, problem: null };
      const label = line.cell('name').slice(0, MAX_LABEL_LENGTH) || null;
      return {
        row: line.row,
        label,
        note: (outcome.payment && line.cell('note')) || null,
        ...outcome,
        warnings: [],
      };
    },
    (done) => reader.onProgress(done, sheet.rows.length),
  );
  return { rows, ignored: sheet.ignored };
}

/** Anyone can issue an asset under a known symbol, so a word must fit exactly one that the account holds. */
function assetNamed(words: string[], { assets, assetId }: Reader): Asset {
  const fits = ({ id, symbol, name }: Asset, word: string) =>
    [id, `0x${id}`, symbol, name].some((each) => each.toLowerCase() === word.toLowerCase());
  const given = words.filter(Boolean);
  const unknown = given.find((word) => !assets.some((asset) => fits(asset, word)));
  if (unknown) throw new RowError(`The account holds no asset called ${quoted(unknown)}.`);

  const [word] = given;
  const [asset, other] = assets.filter((each) =>
    word ? given.every((word) => fits(each, word)) : each.id === assetId,
  );
  if (asset && !other) return asset;
  if (!word)
    throw new RowError(
      'This row names no asset. Choose one that the account holds, or add a column “asset”.',
    );
  throw new RowError(
    asset
      ? `The account holds several assets called ${quoted(word)}. Give the asset's id instead.`
      : `This row names different assets: ${given.map(quoted).join(' and ')}.`,
  );
}
