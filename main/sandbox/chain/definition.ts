import { type BlockRid, ChainRid } from '../../../shared/ids.ts';
import type { GtvDict } from '../../postchain/gtv/value.ts';
import { type HashVersion, merkleHash } from '../../postchain/merkle.ts';
import type { Operation } from '../../postchain/transaction.ts';
import type { Context, Module } from '../dapp/module.ts';

/** Entries of a configuration's `gtx.modules`: a chain with them takes `nop` and `timeb`, and `iccf_proof`. */
export const STANDARD_OPERATIONS = 'net.postchain.gtx.StandardOpsGTXModule';
export const ICCF = 'net.postchain.d1.iccf.IccfGTXModule';

/** The operation with which a node begins a block, for a dapp that has work of its own. */
export const BEGIN_BLOCK = '__begin_block';

/** A real chain's RID is the hash of its first configuration. These outlast changes to that. */
export function fixedRid(...names: (number | string)[]): ChainRid {
  return ChainRid.parse(merkleHash(['Latchkey sandbox', ...names], 2));
}

/** Each name has RIDs of its own, so that one wallet can use several sandboxes. Programs rely on those of no name. */
export function ridIn(sandbox: string | undefined, iid: number): ChainRid {
  return sandbox === undefined ? fixedRid(iid) : fixedRid(iid, sandbox);
}

/** What a chain knows of the node that runs it. */
export interface NodeContext {
  readonly definitions: ChainDefinition[];
  readonly urls: string[];
  now(): number;
  blockBuilt(): void;
  /** Those of all its chains. */
  deadlines(): number[];
  /** On the cluster's anchoring chain or, for a block of that one, on the system's. */
  isAnchored(chain: ChainRid, block: BlockRid): boolean;
}

/** A Postchain configuration. These are the entries that the sandbox obeys; any other is only passed on. */
export type Configuration = {
  features?: { merkle_hash_version: HashVersion };
  gtx: { modules: string[]; max_transaction_size?: number; rell: { modules: string[]; moduleArgs: GtvDict } };
};

/** What a chain runs from the block at `height` on. */
export interface Update {
  height: number;
  modules: Module[];
  configuration: Configuration;
}

export interface ChainDefinition {
  iid: number;
  name: string;
  rid: ChainRid;
  library: 'ft4' | 'ft3' | null;
  /** Set on the network's own chains. */
  role?: 'directory' | 'cluster anchoring' | 'system anchoring' | 'economy' | undefined;
  modules: Module[];
  configuration: Configuration;
  /** By rising height. With this, even empty, headers state their `config_hash`, and a restart may not rewrite the past. */
  updates?: Update[];
  isWipedAtStart?: boolean;
  /** What the admin does in block 1 of a new chain. */
  setUp?: Operation[];
  /** The admin operation by which the faucet pays an account. */
  faucet?: (accountId: Uint8Array) => Operation;
  /** The same for a deposit that an EVM address makes through the bridge. */
  bridge?: (address: Uint8Array) => Operation;
  /** The operation that ends whatever the dapp makes its users wait for. */
  skipWaits?: Operation;
  /** For a dapp with `BEGIN_BLOCK`: the time at which it next needs a block. */
  nextBlockAt?: (context: Context) => number;
  /** An account that `setUp` registers, for newcomers to pay. */
  shop?: Uint8Array;
  /** Leaves the hash version out of block headers, as nodes from before version 2 do. */
  hasBareHeaders?: boolean;
}

export type ChainIdentity = Pick<ChainDefinition, 'iid' | 'name' | 'rid'>;
