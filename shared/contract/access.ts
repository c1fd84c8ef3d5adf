import * as z from 'zod';
import type { Balance } from '../assets.ts';
import { Descriptor } from '../descriptors.ts';
import type { Failure } from '../errors.ts';
import { AssetId, DescriptorId, SignerId } from '../ids.ts';
import type { Party, Warning } from '../review.ts';
import { AccountRef, type Requested, takes } from './call.ts';
import type { ChainView } from './networks.ts';

/**
 * In a descriptor to be added, this stands for the next key of the wallet's phrase, which is kept only if the
 * change is approved. It is the point of BIP-341 that has no known private key.
 */
export const NEW_KEY = SignerId.parse('0250929B74C1A04954B78B4B6035E97A5E078A5A0F28EC96D547BFEE9ACE803AC0');

export const AccessChange = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal(['add', 'replaceMain']), descriptor: Descriptor }),
  z.object({ kind: z.literal('remove'), id: DescriptorId }),
  z.object({ kind: z.literal('removeSigner'), signer: SignerId }),
  /** Every descriptor but the main one. `keep` names the one that stays, which matters to a chain that has no main one. */
  z.object({ kind: z.literal('removeOthers'), keep: z.optional(DescriptorId) }),
]);
export type AccessChange = z.output<typeof AccessChange>;

/** Both ends are inclusive. Null is no bound. */
export interface Span {
  from: bigint | null;
  until: bigint | null;
}

/** What the chain would decide for the next transaction. It deletes the last two at the account's next operation. */
export type DescriptorState = 'not yet active' | 'active' | 'spent' | 'expired';

export function isOver({ state }: { state: DescriptorState }): boolean {
  return state === 'spent' || state === 'expired';
}

export interface DescriptorView extends Descriptor {
  id: DescriptorId;
  isMain: boolean;
  /** It has rules that the chain does not tell. Its state and spans then say nothing of them. */
  rulesUnknown?: true;
  sentence: string;
  holders: (Party & { id: SignerId; held: boolean })[];
  state: DescriptorState;
  /** Null where no rule counts them. */
  uses: { left: bigint; of: bigint } | null;
  time: Span;
  height: Span;
}

/** A descriptor as the wallet last read it, whatever its state. */
export type StoredKey = Pick<DescriptorView, 'id' | 'signers' | 'sentence'>;

/** What this wallet has seen a descriptor do. A dapp's operation that was signed elsewhere and moved no tokens is not seen. */
export interface DescriptorUse {
  payments: number;
  changes: number;
  /** Other transactions of this wallet. */
  others: number;
  lastAt: number | null;
}

export interface DescriptorRecord {
  id: DescriptorId;
  use: DescriptorUse;
  /** The app that it was granted to. */
  app: string | null;
  /** It was added from outside this wallet, and the user has not said that this was their doing. */
  isStranger: boolean;
  /** Those of its signers whose payments raise no alarm. */
  quietKeys: SignerId[];
}

/** What a chain's library can do, and within which limits. */
export interface AccessTerms {
  maxRules: number;
  /** Null if there is no limit. */
  maxDescriptors: number | null;
  /** The flags that its operations ask for. */
  flags: string[];
  evmSigners: boolean;
  logins: boolean;
  /** If not, a key that is not active yet is deleted at the account's next operation. */
  keepsEarlyKeys: boolean;
}

/** An account's rate limit, as the next transaction will find it. */
export interface Points {
  available: number;
  max: number;
  /** The chain time in which one point comes back. */
  recoveryMs: number;
}

export interface Subscription {
  /** The last chain time at which the account works. */
  until: number;
  periodMs: number;
  /** What a period costs in each asset. The one that it was opened with comes first. */
  prices: Balance[];
}

export interface AccessView {
  descriptors: DescriptorView[];
  /** The last block's time, which is the chain's "now", and the height of the next. */
  moment: { time: number; height: number };
  /** Null where the chain has no rate limit. */
  points: Points | null;
  subscription: Subscription | null;
}

export interface Ability {
  /** An operation's name, or a prefix that stands for many. */
  scope: string;
  title: string;
  verdict: 'yes' | 'no' | 'depends';
  /** Why not, or on what it depends. */
  note: string | null;
}

export interface Preview {
  sentence: string;
  /** Why the change would be refused. */
  refusal: Failure | null;
  warnings: Warning[];
}

export interface KeyUsage {
  places: { chain: ChainView; account: Party }[];
  /** The names of the chains that could not be asked. */
  unreached: string[];
}

export const access = {
  'access.terms': takes({ chainRid: AccountRef.shape.chainRid }).gives<AccessTerms>(),
  /** Asked of the chain each time: a stale answer to "who can do what" would mislead. */
  'access.show': takes({ account: AccountRef }).gives<AccessView>(),
  /** From what is stored, for each descriptor that the wallet has seen. */
  'access.records': takes({ account: AccountRef }).gives<DescriptorRecord[]>(),
  /** Asks no chain. Empty until the account has been read. */
  'access.stored': takes({ account: AccountRef }).gives<StoredKey[]>(),
  'access.abilities': takes({ account: AccountRef, id: DescriptorId }).gives<Ability[]>(),
  /** What the editor shows while a descriptor is being made. */
  'access.preview': takes({ account: AccountRef, change: AccessChange }).gives<Preview>(),
  'access.change': takes({ account: AccountRef, change: AccessChange }).gives<Requested>(),
  /** Where the signers of the main descriptor will still work once it has been replaced. */
  'access.mainKeyUsage': takes({ account: AccountRef }).gives<KeyUsage>(),
  'access.renew': takes({ account: AccountRef, assetId: AssetId }).gives<Requested>(),
};
