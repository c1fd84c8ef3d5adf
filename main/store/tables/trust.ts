import type { LastBlock } from '../../postchain/rest/chain.ts';
import type { Database } from '../database.ts';
import type { ChainLife } from './chains.ts';

/** What a chain's nodes are held to, for one life of the chain. */
export interface Trust {
  /** Where no directory names them: the public keys that sign its blocks, each set by the height at which it was seen. */
  signers: { height: number; keys: string[] }[];
  /** Once a proof has held, a node that gives none is no longer taken for an old one. */
  hasProved: boolean;
  /** The user's choice, until a proof holds. */
  takesWord: boolean;
  /** The newest block whose signatures were checked. */
  checkpoint: LastBlock | null;
  /** The times of the blocks that the chain lost when it was last set back. Their signatures still hold. */
  abandoned: number[];
}

const NONE: Trust = { signers: [], hasProved: false, takesWord: false, checkpoint: null, abandoned: [] };

export function trust(db: Database) {
  function get(chain: ChainLife): Trust {
    const sql = 'SELECT facts FROM trust WHERE chainRid = :rid AND genesis = :genesis';
    return db.get<{ facts: Trust }>(sql, chain)?.facts ?? NONE;
  }

  function set(chain: ChainLife, changes: Partial<Trust>): Trust {
    const facts = { ...get(chain), ...changes };
    db.run('REPLACE INTO trust SELECT rid, :genesis, :facts FROM chains WHERE rid = :rid', {
      ...chain,
      facts,
    });
    return facts;
  }

  return {
    get,
    set,

    /** A set that is known for that height stays. */
    pin: (chain: ChainLife, pinned: Trust['signers'][number]): Trust => {
      const { signers } = get(chain);
      if (signers.some(({ height }) => height === pinned.height)) return get(chain);
      return set(chain, { signers: [...signers, pinned].sort((a, b) => a.height - b.height) });
    },
  };
}
