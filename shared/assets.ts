import { formatAmount } from './amount.ts';
import type { AssetId, ChainRid } from './ids.ts';
import type { Warning } from './review.ts';
import { chainText, truncated, withoutLinks } from './text.ts';

const MAX_SYMBOL_LENGTH = 16;

/** The ids of mainnet's and testnet's own tokens. They are the same on every chain that has them. */
const WELL_KNOWN = new Map([
  ['CHR', '5F16D1545A0881F971B164F1601CBBF51C29EFD0633B2730DA18C403C3B428B5'],
  ['TCHR', '9EF73A786A66F435B3B40E72F5E9D85A4B09815997E087C809913E1E7EC686B4'],
]);

/** Cyrillic, Greek and Cherokee letters, over the Latin ones that they pass for. */
const FOREIGN = 'АВСЕНІЈКМОРЅТХУасеіјорѕхуΑΒϹΕΖΗΙΚΜΝΟΡΤΥΧοᏟᎻᎡᏒ';
const LATIN = 'ABCEHIJKMOPSTXYaceijopsxyABCEZHIKMNOPTYXoCHRR';

/** Names and symbols are neither unique nor vetted. Only the id tells assets apart. */
export interface Asset {
  id: AssetId;
  name: string;
  symbol: string;
  decimals: number;
  issuer: ChainRid;
  /** An older asset of the chain from which this was read has its symbol. */
  hasOlderNamesake?: true;
}

export interface Balance {
  asset: Asset;
  amount: bigint;
}

/** Anyone can register an asset and give it to an account, so its name and symbol must not send the user anywhere. */
export function assetText(text: string): string {
  // Cut once more, since what stands for a link can be longer than the link.
  return truncated(withoutLinks(chainText(text)));
}

/** A symbol as the eye reads it. */
export function plainSymbol(symbol: string): string {
  const latin = [...symbol].map((letter) => LATIN[FOREIGN.indexOf(letter)] ?? letter).join('');
  return latin.normalize('NFKD').replace(/[\p{M}\p{Z}]|^\$/gu, '');
}

export function isWellKnown({ id }: Asset): boolean {
  return [...WELL_KNOWN.values()].includes(id);
}

/** Whether it borrows the symbol of another asset: a well-known one, or an older one of its chain. */
export function isLookAlike({ id, symbol, hasOlderNamesake }: Asset): boolean {
  const owner = WELL_KNOWN.get(plainSymbol(symbol).toUpperCase());
  return owner === undefined ? hasOlderNamesake === true : owner !== id;
}

export function lookAlikeWarning(asset: Asset): Warning[] {
  if (!isLookAlike(asset)) return [];
  const message = `This is not the ${wordOf(asset)} that you may know. It is another asset with that symbol, and may be worth nothing. Its id is ${asset.id}.`;
  return [{ code: 'look-alike-asset', severity: 'caution', message }];
}

/** Every symbol that is shown comes from here, so a look-alike is marked wherever it appears. */
export function symbolOf(asset: Asset): string {
  return isLookAlike(asset) ? `${wordOf(asset)} (look-alike)` : wordOf(asset);
}

/** A symbol that is not one short word is cut and quoted, so that it cannot pass for part of a sentence. */
function wordOf({ symbol }: Asset): string {
  if (/^[\p{L}$][\p{L}\p{N}$._-]*$/u.test(symbol) && symbol.length <= MAX_SYMBOL_LENGTH) return symbol;
  const cut = [...symbol.replace(/["“”]/g, "'")];
  return `“${cut.slice(0, MAX_SYMBOL_LENGTH).join('')}${cut.length > MAX_SYMBOL_LENGTH ? '…' : ''}”`;
}

export function formatBalance({ amount, asset }: Balance): string {
  return `${formatAmount(amount, asset.decimals)} ${symbolOf(asset)}`;
}

/** One sum for each asset, in the order of their first appearance. */
export function tally(amounts: Balance[]): Balance[] {
  const sums = new Map<AssetId, Balance>();
  for (const { asset, amount } of amounts) {
    sums.set(asset.id, { asset, amount: (sums.get(asset.id)?.amount ?? 0n) + amount });
  }
  return [...sums.values()];
}

/** For an asset that was stored with its texts as the chain gave them. */
export function withSafeTexts(asset: Asset): Asset {
  return { ...asset, name: assetText(asset.name), symbol: assetText(asset.symbol) };
}

/** In a sentence, how a node's word on an asset departs from what was first seen. Null if it does not. */
export function contradictionOf(seen: Asset, told: Asset): string | null {
  const [was, is] = [withSafeTexts(seen), withSafeTexts(told)];
  const says = (now: string, before: string) =>
    `A node says that ${wordOf(was)} has ${now}, but it had ${before} when this wallet first saw it.`;
  if (was.decimals !== is.decimals) return says(`${is.decimals} decimals`, String(was.decimals));
  if (was.symbol !== is.symbol) return says(`the symbol ${wordOf(is)}`, wordOf(was));
  if (was.name !== is.name)
    return says(`the name “${truncated(is.name, 60)}”`, `“${truncated(was.name, 60)}”`);
  return was.issuer === is.issuer ? null : says(`the issuer ${is.issuer}`, was.issuer);
}
