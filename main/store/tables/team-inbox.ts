import type { Database } from '../database.ts';

/** A message by its author's mailbox, and the name that the carrier has for it there. */
export interface Delivery {
  teamId: string;
  author: string;
  name: string;
  receivedAt: number;
}

const THIS_ONE = 'teamId = :teamId AND author = :author AND name = :name';
const SHOWN_REFUSALS = 5;

/** Every signed message that has been fetched, so that none is fetched twice. Only those that wait keep their bytes. */
export function teamInbox(db: Database) {
  return {
    fetched: (teamId: string) =>
      db.all<Pick<Delivery, 'author' | 'name'>>(
        'SELECT author, name FROM team_inbox WHERE teamId = :teamId',
        { teamId },
      ),

    add(messages: (Delivery & { bytes: Uint8Array | null })[]) {
      for (const message of messages)
        db.run(
          'INSERT OR IGNORE INTO team_inbox VALUES (:teamId, :author, :name, :receivedAt, :bytes, NULL)',
          message,
        );
    },

    waiting: (teamId: string) =>
      db.all<Delivery>(
        `SELECT teamId, author, name, receivedAt FROM team_inbox INDEXED BY team_inbox_waiting
         WHERE teamId = :teamId AND bytes NOTNULL`,
        { teamId },
      ),

    bytes: (delivery: Delivery) =>
      db.get<{ bytes: Uint8Array | null }>(`SELECT bytes FROM team_inbox WHERE ${THIS_ONE}`, delivery)?.bytes,

    finish(finished: (Delivery & { refusal: string | null })[]) {
      for (const each of finished)
        db.run(`UPDATE team_inbox SET bytes = NULL, refusal = :refusal WHERE ${THIS_ONE}`, each);
    },

    refused: (teamId: string, since: number) =>
      db.all<Delivery & { refusal: string }>(
        `SELECT author, receivedAt, refusal FROM team_inbox WHERE teamId = :teamId AND refusal NOTNULL
         AND receivedAt >= :since ORDER BY receivedAt DESC LIMIT ${SHOWN_REFUSALS}`,
        { teamId, since },
      ),
  };
}
