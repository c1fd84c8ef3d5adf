import type { Asset } from '../../../shared/assets.ts';
import type { AssetId } from '../../../shared/ids.ts';
import { RowError } from '../sheets/accounts.ts';
import { folded } from '../sheets/cells.ts';
import { quoted } from '../sheets/table.ts';

/** What sheets count in, whether the account holds it or not. None of these is also a name or a word. */
export const CURRENCY = /^(?:\p{Sc}|b?usd[ct]?|eur|gbp|chf|sek|nok|dkk|jpy|inr|chr|w?eth|w?btc|bnb)$/iu;
export const TICKER = /^[A-Z]{3,5}$/;

/** The assets that the paying account holds, by the words that a sheet may have for them. */
export class HeldAssets {
  /** For rows that name no asset. */
  readonly chosen: Asset | undefined;
  readonly #byWord = new Map<string, Asset[]>();

  constructor(assets: Asset[], chosenId: AssetId | null) {
    this.chosen = assets.find(({ id }) => id === chosenId);
    for (const asset of assets) {
      const { id, symbol, name } = asset;
      for (const word of new Set([id, `0x${id}`, `x"${id}"`, symbol, name].map(folded)))
        this.#byWord.set(word, [...this.called(word), asset]);
    }
  }

  called(word: string): Asset[] {
    return (word && this.#byWord.get(folded(word))) || [];
  }

  /** Whether it is a word for money of another kind than the chosen asset. */
  isOther(word: string): boolean {
    const called = this.called(word);
    return called.length > 0 ? called.some((asset) => asset !== this.chosen) : CURRENCY.test(word);
  }

  /** Anyone can issue an asset under a known symbol, so the words of a row must fit exactly one. */
  namedBy(words: string[]): Asset {
    const [word] = words;
    if (word === undefined) {
      if (this.chosen) return this.chosen;
      throw new RowError(
        'This row names no asset. Choose one that the account holds, or add a column “asset”.',
      );
    }
    const unknown = words.find((each) => this.called(each).length === 0);
    if (unknown) throw new RowError(`The account holds no asset called ${quoted(unknown)}.`);
    const [asset, other] = this.called(word).filter((asset) =>
      words.every((each) => this.called(each).includes(asset)),
    );
    if (asset && !other) return asset;
    throw new RowError(
      asset
        ? `The account holds several assets called ${quoted(word)}. Give the asset's id instead.`
        : `This row names different assets: ${words.map(quoted).join(' and ')}.`,
    );
  }
}
