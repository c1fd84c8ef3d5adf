import type { Asset, Balance } from '../assets.ts';
import { type AccountId, type AssetId, ChainRid, SignerId } from '../ids.ts';
import type { StakeReading } from '../staking.ts';
import type { Locked } from './assets.ts';
import { AccountRef, Name, Typed, takes } from './call.ts';
import type { ChainView } from './networks.ts';

/** An account that several keys share. */
export interface Joint {
  required: number;
  of: number;
  /** Whether other keys of the account can move its tokens with fewer signatures. */
  isBypassed: boolean;
}

export interface AccountView {
  chain: ChainView;
  id: AccountId;
  /** The same on all the chains that have this id. */
  name: string;
  /** Another name that the user gave it on this chain, while each chain had its own. */
  formerName: string | null;
  /** The wallet's keys that the account names. With none, it is watch-only. */
  keys: SignerId[];
  joint: Joint | null;
  /** What is free to send. Hidden assets are left out, as they are of `locked`. */
  balances: Balance[];
  locked: Locked[];
  /** The assets in `balances` that only strangers have sent or that are look-alikes, unless the user chose to show them. */
  unsolicited: AssetId[];
  /** The assets that it holds and that the user has hidden on its chain. */
  hidden: Asset[];
  stake: StakeReading;
  /** Its balance of the asset that is staked, also where that is hidden from `balances`. */
  freeToStake: bigint;
  /** When the balances were last read from the chain. */
  readAt: number | null;
}

export const accounts = {
  /** The stored accounts of the networks that are on. It never waits for a chain. */
  'accounts.list': takes({}).gives<AccountView[]>(),
  'accounts.refresh': takes({}).gives(),

  /** `who` is an account id, a descriptor id, a public key or an EVM address. Gives the names: a known id keeps its own. */
  'accounts.watch': takes({ chainRid: ChainRid, who: Typed, name: Name }).gives<string[]>(),
  /** Whether only the nodes say that the account is this wallet's: its id follows from none of the wallet's keys. */
  'accounts.isClaim': takes({ account: AccountRef }).gives<boolean>(),
  /** On every chain that has its id. */
  'accounts.rename': takes({ account: AccountRef, name: Name }).gives(),
  /** For watch-only accounts. */
  'accounts.forget': takes({ account: AccountRef }).gives(),
  /** On the sandbox only. It ends when the tokens have arrived. On its economy chain the id needs no account yet. */
  'accounts.faucet': takes({ account: AccountRef }).gives(),
  /** On the sandbox only: the account that takes practice payments. */
  'accounts.practiceShop': takes({ chainRid: ChainRid }).gives<AccountId | null>(),
  /** On the sandbox's economy chain: a deposit of this EVM address through the bridge, which opens its account for free. */
  'accounts.practiceBridge': takes({ chainRid: ChainRid, address: SignerId }).gives(),
};
