import * as z from 'zod';
import type { Asset, Balance } from '../assets.ts';
import { AccountId, AssetId, ChainRid } from '../ids.ts';
import type { Party } from '../review.ts';
import { AccountRef, type Requested, takes } from './call.ts';

const MAX_TEXT_LENGTH = 1024;
const DECIMALS = 'Decimals must be a whole number from 0 to 78.';

const amount = z.bigint().positive();
const word = (what: string) =>
  z
    .string()
    .trim()
    .min(1, `Enter a ${what}.`)
    .max(MAX_TEXT_LENGTH, `A ${what} may have at most ${MAX_TEXT_LENGTH} characters.`);

export const Issuance = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('register'),
    name: word('name'),
    symbol: word('symbol'),
    decimals: z.int(DECIMALS).min(0, DECIMALS).max(78, DECIMALS),
    iconUrl: z
      .string()
      .trim()
      .max(2048, 'An icon’s address may have at most 2048 characters.')
      .refine(
        (url) => url === '' || URL.canParse(url),
        'The icon’s address is not a URL. Correct it, or leave it empty.',
      ),
  }),
  z.object({ kind: z.literal('mint'), to: AccountId, assetId: AssetId, amount }),
  /** Lets an asset come from another chain, which is then its origin. */
  z.object({ kind: z.literal('import'), origin: ChainRid, assetId: AssetId }),
]);
export type Issuance = z.output<typeof Issuance>;

/** What a dapp holds back for its owner, under a name such as STAKE. */
export interface Locked extends Balance {
  type: string;
}

export interface AssetList {
  assets: (Asset & { hidden: boolean })[];
  /** What the wallet's keys can do as the chain's operator. */
  can: Issuance['kind'][];
  /** Whether a new asset has a name and nothing else. */
  namesOnly: boolean;
}

export interface AssetView {
  /** As it was first seen. */
  asset: Asset;
  /** What the chain says now, if that is something else. Nothing is then signed with the asset. */
  told: Asset | null;
  issuer: Party;
  /** The neighbour through which it comes, if it is from another chain. */
  origin: Party | null;
  /** Null where it is not known. */
  supply: bigint | null;
  type: string | null;
  canBurn: boolean;
  /** Those of the wallet's accounts on the chain that have any. */
  holdings: { accountId: AccountId; name: string; free: bigint; locked: Locked[] }[];
}

const ofAsset = { chainRid: ChainRid, assetId: AssetId };

export const assets = {
  /** All of a chain's assets, oldest first. These two ask the chain. */
  'assets.list': takes({ chainRid: ChainRid }).gives<AssetList>(),
  'assets.show': takes(ofAsset).gives<AssetView>(),
  /** A hidden asset is left out of the accounts' balances. The history keeps it. One that is shown by choice is never folded away. */
  'assets.setHidden': takes({ ...ofAsset, hidden: z.boolean() }).gives(),
  /** For an asset whose first sight was the wrong one. `told` is what the user was shown, and the chain must still say it. */
  'assets.acceptChange': takes({
    ...ofAsset,
    told: z.object({ name: z.string(), symbol: z.string(), decimals: z.int(), issuer: ChainRid }),
  }).gives(),
  'assets.burn': takes({ account: AccountRef, assetId: AssetId, amount }).gives<Requested>(),
  'assets.issue': takes({ chainRid: ChainRid, issuance: Issuance }).gives<Requested>(),
};
