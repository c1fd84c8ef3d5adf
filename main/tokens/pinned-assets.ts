import { type Asset, contradictionOf, withSafeTexts } from '../../shared/assets.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import type { AssetId } from '../../shared/ids.ts';
import { mapConcurrently } from '../async/map-concurrently.ts';

/** Where the facts of one chain's assets are kept as they were first seen. */
export interface AssetPins {
  find(ids: AssetId[]): Promise<Asset[]>;
  /** Replaces none, and gives what is pinned for each. */
  add(assets: Asset[]): Promise<Asset[]>;
}

/** For a chain that is not in the wallet. */
export const NO_PINS: AssetPins = { find: async () => [], add: async (assets) => assets };

export class AssetChangedError extends LatchkeyError {
  override name = 'AssetChangedError';
  readonly pinned: Asset;
  readonly told: Asset;

  constructor(pinned: Asset, told: Asset) {
    super(
      `${contradictionOf(pinned, told)} An asset never changes, so Latchkey signs nothing with this one while the node says that. Choose another node under Settings → Networks, or look at the asset under Assets.`,
    );
    this.pinned = pinned;
    this.told = told;
  }
}

/**
 * Holds a chain to what it first said of each asset. Decimals turn a typed amount into units, and a sheet names an
 * asset by its symbol, so a node that could change them could change what is signed.
 */
export class PinnedAssets {
  readonly #pins: AssetPins;
  readonly #ask: (id: AssetId) => Promise<Asset | null>;

  constructor(pins: AssetPins, ask: (id: AssetId) => Promise<Asset | null>) {
    this.#pins = pins;
    this.#ask = ask;
  }

  /** Asks the chain, and throws if that contradicts the pin. */
  async get(id: AssetId): Promise<Asset | null> {
    const told = await this.#ask(id);
    // The answer is held against the asset that was asked for, whatever id it gives.
    return told && this.check({ ...told, id });
  }

  async check(told: Asset): Promise<Asset> {
    const pinned = (await this.#pinned([told], async (assets) => assets)).get(told.id) ?? told;
    if (contradictionOf(pinned, told)) throw new AssetChangedError(withSafeTexts(pinned), told);
    return withSafeTexts(pinned);
  }

  /**
   * Gives a list the pinned facts in place of its own, so that a contradiction hides nothing. Null stands for an item
   * that could not be read. With `confirm`, the list is not believed of a new asset: the chain is asked, and the items of
   * an asset that it does not have are left out.
   */
  async inList<Item extends { asset: Asset }>(
    list: (Item | null)[],
    { confirm = false } = {},
  ): Promise<Item[]> {
    const items = list.filter((item) => item !== null);
    const confirmed = async (assets: Asset[]) =>
      (await mapConcurrently(assets, ({ id }) => this.#ask(id))).filter((asset) => asset !== null);
    const pinned = await this.#pinned(
      items.map(({ asset }) => asset),
      async (assets) => (confirm ? confirmed(assets) : assets),
    );
    return items.flatMap((item) => {
      const asset = pinned.get(item.asset.id);
      return asset ? [{ ...item, asset: withSafeTexts(asset) }] : [];
    });
  }

  async all(told: (Asset | null)[]): Promise<Asset[]> {
    return (await this.inList(told.map((asset) => asset && { asset }))).map(({ asset }) => asset);
  }

  async #pinned(told: Asset[], toPin: (unseen: Asset[]) => Promise<Asset[]>): Promise<Map<AssetId, Asset>> {
    const unseen = new Map(told.map((asset) => [asset.id, asset]));
    const known = unseen.size > 0 ? await this.#pins.find([...unseen.keys()]) : [];
    for (const { id } of known) unseen.delete(id);
    const added = unseen.size > 0 ? await this.#pins.add(await toPin([...unseen.values()])) : [];
    return new Map([...known, ...added].map((asset) => [asset.id, asset]));
  }
}
