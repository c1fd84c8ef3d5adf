import { type Balance, formatBalance } from '../../shared/assets.ts';
import { type AccountId, type AssetId, type SignerId, shortId, signerKind } from '../../shared/ids.ts';
import { listInWords } from '../../shared/plural.ts';
import type { Detail, Party } from '../../shared/review.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import type { Facts } from './facts.ts';

const LAST_DATE = 8.64e15;
const PLAIN_NAME = /^[\w.]{1,100}$/;

export function partyOf(id: string, { wallet }: Facts): Party {
  const name = wallet?.names.get(id);
  return { id, name: name === undefined ? null : visible(name) };
}

export function partyDetail(label: string, id: string, facts: Facts): Detail {
  return { label, kind: 'party', party: partyOf(id, facts) };
}

export function accountInWords(id: AccountId | undefined, facts: Facts): string {
  return id === undefined ? 'the account' : (partyOf(id, facts).name ?? `account ${shortId(id)}`);
}

export function signerInWords(id: SignerId, facts: Facts): string {
  return partyOf(id, facts).name ?? `${signerKind(id) === 'evm' ? 'EVM address' : 'key'} ${shortId(id)}`;
}

export function amountInWords(amount: bigint, assetId: AssetId, facts: Facts): string {
  const asset = facts.asset(assetId);
  return asset ? formatBalance({ amount, asset }) : `${amount} base units of asset ${shortId(assetId)}`;
}

/** A review is stored and read later, so its times are never relative. */
export function timeInWords(time: bigint): string {
  if (time > LAST_DATE || time < 0n) return `chain time ${time}`;
  return formatTime(Number(time));
}

/** Whether a name from a chain or an app can stand in a sentence without passing for a part of it. */
export function isPlainName(name: string): boolean {
  return PLAIN_NAME.test(name);
}

/** Each amount, or only their number where there are many. */
export function totalsInWords(totals: Balance[]): string {
  return totals.length > 3 ? `${totals.length} assets` : listInWords(totals.map(formatBalance));
}

export function textDetail(label: string, value: string): Detail {
  return { label, kind: 'text', value };
}

/** None where no operation names the account. */
export function accountDetails(label: string, account: AccountId | undefined, facts: Facts): Detail[] {
  return account === undefined ? [] : [partyDetail(label, account, facts)];
}
