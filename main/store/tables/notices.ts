import type { ChainNotice } from '../../../shared/contract/networks.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';

type NoticeRecord = Omit<ChainNotice, 'chain'> & { chainRid: ChainRid };

const MAX_CORRECTIONS = 50;

/** What the user has yet to dismiss: the last change of each kind to each chain, and the latest corrections. */
export function notices(db: Database) {
  return {
    list: () => db.all<NoticeRecord>('SELECT * FROM notices ORDER BY noticedAt'),

    /** A node can show a new configuration a block before its headers do. The second notice of it adds nothing. */
    add(notice: NoticeRecord) {
      const sql = `SELECT details FROM notices WHERE chainRid = :chainRid AND kind = :kind AND kind = 'corrected'`;
      const earlier = db.get<NoticeRecord>(sql, notice)?.details ?? [];
      db.run(
        `INSERT INTO notices VALUES (:chainRid, :kind, :noticedAt, :details) ON CONFLICT DO UPDATE
         SET noticedAt = :noticedAt, details = iif(:details = '[]', details, :details)`,
        { ...notice, details: [...new Set([...earlier, ...notice.details])].slice(-MAX_CORRECTIONS) },
      );
    },

    dismiss(chainRid: ChainRid) {
      db.run('DELETE FROM notices WHERE chainRid = :chainRid', { chainRid });
    },
  };
}
