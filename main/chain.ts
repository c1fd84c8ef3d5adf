import type { ChainView } from '../shared/contract/networks.ts';
import type { ChainRid } from '../shared/ids.ts';
import type { ChainClient } from './postchain/client.ts';
import type { Directory } from './postchain/directory.ts';
import type { ChainLife, ChainRecord } from './store/tables/chains.ts';
import { isSupported, openTokens } from './tokens/library.ts';
import type { SignedOperations, Tokens } from './tokens/tokens.ts';

export interface Chain extends ChainRecord {
  client: ChainClient;
  signedOperations?: SignedOperations;
}

/** The way to the chains of the networks that are on. */
export interface ChainProvider {
  /** With its facts as they were stored. */
  open(rid: ChainRid): Promise<Chain>;
  /** With its facts and its first block read anew, as they must be before anything is signed or posted. */
  reread(rid: ChainRid): Promise<Chain>;
  /** Null for a plain pool of nodes. */
  directoryOf(rid: ChainRid): Promise<Directory | null>;
  view(rid: ChainRid): Promise<ChainView>;
  isOn(rid: ChainRid): Promise<boolean>;
}

export function tokensOf({ client, facts, signedOperations }: Chain): Tokens {
  return openTokens(client, facts.library, signedOperations);
}

/** For what goes on without them where the chain has no token library, or too old a one. */
export function tokensIfAny(chain: Chain): Tokens | undefined {
  return isSupported(chain.facts.library) ? tokensOf(chain) : undefined;
}

/** The part of a chain that can go to the store's worker. */
export function lifeOf({ rid, genesis }: ChainLife): ChainLife {
  return { rid, genesis };
}
