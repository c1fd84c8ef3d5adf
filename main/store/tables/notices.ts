import type { ChainNotice } from '../../../shared/contract/networks.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';

type NoticeRecord = Omit<ChainNotice, 'chain'> & { chainRid: ChainRid };

/** The changes of chains that the user has yet to dismiss: the last update and the last wipe of each. */
export function notices(db: Database) {
  return {
    list: () => db.all<NoticeRecord>('SELECT * FROM notices ORDER BY noticedAt'),

    /** A node can show a new configuration a block before its headers do. The second notice of it adds nothing. */
    add(notice: NoticeRecord) {
      db.run(
        `INSERT INTO notices VALUES (:chainRid, :kind, :noticedAt, :details) ON CONFLICT DO UPDATE
         SET noticedAt = :noticedAt, details = iif(:details = '[]', details, :details)`,
        notice,
      );
    },

    dismiss(chainRid: ChainRid) {
      db.run('DELETE FROM notices WHERE chainRid = :chainRid', { chainRid });
    },
  };
}
