import { type Asset, plainSymbol } from '../../shared/assets.ts';
import type { Issuance, Locked } from '../../shared/contract/assets.ts';
import type { AccountId, AssetId, ChainRid, SignerId } from '../../shared/ids.ts';
import { memoize } from '../async/memoize.ts';
import type { Gtv } from '../postchain/gtv/value.ts';
import type { Operation } from '../postchain/transaction.ts';
import type { Plan, PlanContext } from './plan.ts';

/** An asset as another chain must register it, in the library's own form. */
export type AssetRegistration = Gtv[];

export type Issuing =
  | Exclude<Issuance, { kind: 'import' }>
  | { kind: 'import'; registration: AssetRegistration; origin: ChainRid };

/** A chain's assets. A library leaves out the optional parts that it does not have. */
export interface Catalogue {
  /** Oldest first. */
  all(): Promise<Asset[]>;
  /** What only some libraries keep. The supply is known on the issuing chain alone. */
  details?(id: AssetId): Promise<{ supply: bigint; type: string } | null>;
  firstWithSymbol(symbol: string): Promise<AssetId | null>;
  locked?(account: AccountId): Promise<Locked[]>;
  planBurn?(account: AccountId, asset: AssetId, amount: bigint, context: PlanContext): Promise<Plan>;
  registrationOf?(id: AssetId): Promise<AssetRegistration>;

  /** What the chain's operator can do, and the keys that must sign it. */
  issuer(): Promise<{ can: Issuance['kind'][]; signers: SignerId[]; namesOnly: boolean }>;
  issuingOperation(issuing: Issuing): Operation;
}

/** Marks an asset whose symbol is, or reads like, that of an older asset of its chain. It asks once for a symbol. */
export function lookAlikeMarker(catalogue: Pick<Catalogue, 'firstWithSymbol'> | undefined) {
  const firstWith = memoize(async (symbol: string) => catalogue?.firstWithSymbol(symbol));
  return async (asset: Asset): Promise<Asset> => {
    const first = (await firstWith(plainSymbol(asset.symbol))) ?? (await firstWith(asset.symbol));
    return first && first !== asset.id ? { ...asset, hasOlderNamesake: true } : asset;
  };
}
