import type { Balance } from '../assets.ts';
import { type AccountId, ChainRid, SignerId } from '../ids.ts';
import type { StakeReading } from '../staking.ts';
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
  name: string;
  /** The wallet's keys that the account names. With none, it is watch-only. */
  keys: SignerId[];
  joint: Joint | null;
  balances: Balance[];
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

  /** `who` is an account id, a descriptor id, a public key or an EVM address. */
  'accounts.watch': takes({ chainRid: ChainRid, who: Typed, name: Name }).gives(),
  /** Whether only the nodes say that the account is this wallet's: its id follows from none of the wallet's keys. */
  'accounts.isClaim': takes({ account: AccountRef }).gives<boolean>(),
  'accounts.rename': takes({ account: AccountRef, name: Name }).gives(),
  /** For watch-only accounts. */
  'accounts.forget': takes({ account: AccountRef }).gives(),
  /** On the sandbox only. It ends when the tokens have arrived. On its economy chain the id needs no account yet. */
  'accounts.faucet': takes({ account: AccountRef }).gives(),
  /** On the sandbox's economy chain: a deposit of this EVM address through the bridge, which opens its account for free. */
  'accounts.practiceBridge': takes({ chainRid: ChainRid, address: SignerId }).gives(),
};
