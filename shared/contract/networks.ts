import * as z from 'zod';
import type { Failure } from '../errors.ts';
import { ChainRid, type TxRid } from '../ids.ts';
import { Name, Typed, takes } from './call.ts';
import { Explorer, Failover } from './network-settings.ts';

export type NetworkKind = 'sandbox' | 'testnet' | 'mainnet' | 'custom';

/** A part of FT4 that a dapp can leave out: its queries about accounts, about assets, or about auth handlers. */
export type LibraryPart = 'accounts' | 'assets' | 'auth';

export interface ChainView {
  rid: ChainRid;
  name: string;
  network: { id: string; name: string; kind: NetworkKind };
  /** Such as "FT4 1.1.0". Null for a chain with no token library. */
  library: string | null;
  lacks: LibraryPart[];
  /** Nothing can be signed for a new chain until it has one. */
  hasBlock: boolean;
  hashVersion: 1 | 2;
  /** Whether anyone may open an account with no deposit. */
  openRegistration: boolean;
  /** Why the last attempt to read it failed. What is shown is then what was stored. */
  trouble: Failure | null;
}

export interface NetworkView {
  id: string;
  name: string;
  kind: NetworkKind;
  enabled: boolean;
  nodeUrls: string[];
  /** Set where the nodes are system nodes, whose directory chain leads to the others. */
  directoryRid: ChainRid | null;
  failover: Failover;
  explorer: Explorer;
  /** Set where a node is reached over plain HTTP beyond this computer. */
  warning: string | null;
  /** `hasArchive`: it was wiped, and the wallet has history from before. */
  chains: (ChainView & { hasArchive: boolean })[];
}

/** A change of a chain, shown until the user dismisses it. */
export interface ChainNotice {
  chain: ChainView;
  kind: 'updated' | 'wiped' | 'set back' | 'corrected' | 'missing';
  noticedAt: number;
  /** A sentence for each difference that matters to a wallet or each corrected record, or each missing account's name. */
  details: string[];
}

/** This computer's clock against the blocks of a chain, in milliseconds. Below zero, it is behind. */
export interface WrongClock {
  chain: ChainView;
  aheadBy: number;
}

/** A transaction from before a chain was wiped. */
export interface ArchivedItem {
  txRid: TxRid;
  timestamp: number;
  sentence: string;
  wasConfirmed: boolean;
}

export const networks = {
  'networks.list': takes({}).gives<NetworkView[]>(),
  /** Turning one on finds its chains and the user's accounts on them. */
  'networks.setEnabled': takes({ id: z.string(), enabled: z.boolean() }).gives(),
  /** `url` may name several nodes. `chain` is a RID or the node's own number for the chain; empty means number 0. */
  'networks.addChain': takes({ url: Typed, chain: Typed, name: Name }).gives<ChainRid>(),
  /** Adds the chains that those nodes have under low numbers, as a development node does. Both give the network's id. */
  'networks.addPool': takes({ name: Name, nodes: Typed }).gives<string>(),
  /** Pins the directory chain that those system nodes have now. */
  'networks.addDirectory': takes({ name: Name, nodes: Typed }).gives<string>(),
  'networks.update': takes({
    id: z.string(),
    name: Name.optional(),
    nodes: Typed.optional(),
    failover: Failover.optional(),
    explorer: Explorer.optional(),
  }).gives(),
  'networks.remove': takes({ id: z.string() }).gives(),
  /** In the user's browser. */
  'networks.openExplorer': takes({
    chainRid: ChainRid,
    page: Explorer.keyof(),
    id: z.string().regex(/^[0-9A-F]{0,2048}$/),
  }).gives(),
  /** A pool of nodes goes with its last chain. */
  'networks.removeChain': takes({ chainRid: ChainRid }).gives(),
  'networks.notices': takes({}).gives<ChainNotice[]>(),
  'networks.wrongClock': takes({}).gives<WrongClock | null>(),
  'networks.dismissNotices': takes({ chainRid: ChainRid }).gives(),
  /** The newest, from before each of its wipes. */
  'networks.archive': takes({ chainRid: ChainRid }).gives<ArchivedItem[]>(),
  'networks.resetSandbox': takes({}).gives(),
};

export function isPublic({ kind }: { kind: NetworkKind }): boolean {
  return kind === 'mainnet' || kind === 'testnet';
}

/** Whether a majority of the network's nodes must agree on what money depends on. */
export function checksByMajority({ kind, failover }: Pick<NetworkView, 'kind' | 'failover'>): boolean {
  return failover.byMajority ?? isPublic({ kind });
}
