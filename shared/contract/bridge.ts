import * as z from 'zod';
import type { Failure } from '../errors.ts';
import { type AccountId, ChainRid, type SignerId } from '../ids.ts';
import type { Warning } from '../review.ts';
import { AccountRef, takes } from './call.ts';
import type { Requester } from './signing.ts';

export const BridgeSettings = z.object({
  enabled: z.boolean(),
  /** 0 is any free one. */
  port: z.int('A port is a whole number.').min(0).max(65_535, 'A port is at most 65535.'),
});
export type BridgeSettings = z.output<typeof BridgeSettings>;

export interface BridgeStatus extends BridgeSettings {
  /** Null unless it listens. */
  url: string | null;
  trouble: Failure | null;
}

/** An account that an app may ask about, and the keys that sign for it. */
export interface Share {
  chainRid: ChainRid;
  accountId: AccountId;
  keys: SignerId[];
}

/** A key with no account on a chain is offered as the account that it would open. */
export interface ShareableAccount extends Share {
  name: string;
  isOpen: boolean;
}

export interface PairingView {
  id: string;
  requester: Requester;
  code: string;
  /** The chain that the app says it needs. */
  chainRid: ChainRid | null;
  warnings: Warning[];
}

/** All that the user has let an app ask about. */
export interface AppRights {
  shares: Share[];
  /** Whether it may ask to write records to relays. */
  mayBroadcast: boolean;
  /** Whether a program may read its accounts' names, balances and history. A page never may. */
  mayRead: boolean;
}

export interface AppView extends Requester, AppRights {
  id: string;
  pairedAt: number;
  lastUsedAt: number | null;
}

/** An app with what it is given today. */
export interface ConnectedApp extends AppView {
  /** By name and chain, the accounts that it was given, and that none of its keys can sign for any more. */
  lostAccounts: string[];
}

const id = z.uuid();
const rights = {
  accounts: z.array(AccountRef),
  mayBroadcast: z.boolean().default(false),
  mayRead: z.boolean().default(false),
};

export const bridge = {
  'bridge.status': takes({}).gives<BridgeStatus>(),
  'bridge.extensionFolder': takes({}).gives<string | null>(),
  'bridge.configure': takes(BridgeSettings.shape).gives(),
  /** How many pairings and requests wait. The lock screen may ask. */
  'bridge.waiting': takes({}).gives<number>(),
  'bridge.pairings': takes({}).gives<PairingView[]>(),
  'bridge.pair': takes({ id, ...rights }).gives(),
  'bridge.decline': takes({ id }).gives(),
  'bridge.offers': takes({ chainRid: ChainRid }).gives<ShareableAccount[]>(),
  'bridge.apps': takes({}).gives<ConnectedApp[]>(),
  /** Replaces what the app is given, and withdraws its waiting requests. */
  'bridge.share': takes({ id, ...rights }).gives(),
  'bridge.revoke': takes({ id }).gives(),
};
