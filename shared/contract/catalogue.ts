import * as z from 'zod';
import type { Failure } from '../errors.ts';
import { ChainRid } from '../ids.ts';
import { takes } from './call.ts';

/** A chain that a network offers. Its owner chose its name, and two may have the same. */
export interface OfferedChain {
  rid: ChainRid;
  name: string;
  system: boolean;
  running: boolean;
}

/** A search of a network's chains for the accounts of the wallet's keys. */
export interface Scan {
  state: 'running' | 'done' | 'stopped';
  total: number;
  asked: number;
  found: { rid: ChainRid; accounts: number }[];
  unreached: { rid: ChainRid; failure: Failure }[];
}

export interface NodeView {
  url: string;
  state: 'untried' | 'up' | 'down';
  /** The last that the node reported, and the milliseconds that its last answer took. */
  height: number | null;
  delay: number | null;
  failure: Failure | null;
  warning: string | null;
}

const id = z.string();

/** What is asked of a network itself. Unlike the wallet's lists, these wait for nodes. */
export const catalogue = {
  'catalogue.list': takes({ id }).gives<OfferedChain[]>(),
  'catalogue.add': takes({ id, chainRid: ChainRid }).gives(),
  /** Ends once the scan has begun. It adds no chain: anyone can name a key in an account on a chain of theirs. */
  'scans.start': takes({ id }).gives(),
  'scans.stop': takes({ id }).gives(),
  'scans.get': takes({ id }).gives<Scan | null>(),
  /** The nodes of a chain or, for null, the network's system nodes. Each call asks them anew. */
  'nodes.health': takes({ id, chainRid: z.nullable(ChainRid) }).gives<NodeView[]>(),
};
