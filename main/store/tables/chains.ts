import type { LibraryPart } from '../../../shared/contract/networks.ts';
import type { BlockRid, ChainRid } from '../../../shared/ids.ts';
import type { HashVersion } from '../../postchain/merkle.ts';
import type { Database } from '../database.ts';

/** What a chain's configuration decides. */
export interface ChainFacts {
  /** Its fingerprint. What is kept of a chain's structure or auth handlers is good while the facts stay equal. */
  configuration: string;
  hashVersion: HashVersion;
  library: { name: 'ft4' | 'ft3'; version: string; lacks?: LibraryPart[] } | null;
  /** Whether it takes `timeb` and `nop`. */
  standardOperations: boolean;
  openRegistration: boolean;
}

export interface ChainRecord {
  rid: ChainRid;
  networkId: string;
  name: string;
  /** Its first block. A development chain that is wiped keeps its RID, but not this. */
  genesis: BlockRid;
  facts: ChainFacts;
}

/** A chain from one wipe to the next. */
export type ChainLife = Pick<ChainRecord, 'rid' | 'genesis'>;

const STATE = "progress ->> 'state'";

export function chains(db: Database) {
  return {
    list: () => db.all<ChainRecord>('SELECT * FROM chains ORDER BY rowid'),

    /**
     * A new first block means a wiped chain. Its accounts are gone; its history and outbox stay as an
     * archive under the old first block, and nothing in that outbox is posted again. If an earlier first block
     * returns, a node was wrong, and what had not landed under it is followed again.
     */
    save(chain: ChainRecord) {
      const wiped = db.get('SELECT 1 FROM chains WHERE rid = :rid AND genesis != :genesis', chain);
      if (wiped) {
        db.run('DELETE FROM accounts WHERE chainRid = :rid AND NOT watched', chain);
        db.run(
          `UPDATE accounts SET signers = '[]', balances = '[]', locked = '[]' WHERE chainRid = :rid`,
          chain,
        );
        db.run(
          `UPDATE outbox SET live = ${STATE} != 'expired', provisional = ${STATE} = 'expired',
             progress = iif(${STATE} IN ('expired', 'rejected'), progress, '{"state":"paused"}')
           WHERE chainRid = :rid AND genesis = :genesis AND ${STATE} != 'confirmed'`,
          chain,
        );
      }
      db.run(
        'UPDATE outbox SET live = 0, provisional = 0 WHERE chainRid = :rid AND genesis != :genesis',
        chain,
      );
      db.run(
        `INSERT INTO chains VALUES (:rid, :networkId, :name, :genesis, :facts)
         ON CONFLICT DO UPDATE SET name = :name, genesis = :genesis, facts = :facts`,
        chain,
      );
    },

    /** Its outbox and contacts stay, and come back with it: what was signed cannot be read from a node. */
    remove(rid: ChainRid) {
      db.run('DELETE FROM chains WHERE rid = :rid', { rid });
    },
  };
}
