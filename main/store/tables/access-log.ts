import { isDeepStrictEqual } from 'node:util';
import { fromHex } from '../../../shared/bytes.ts';
import type { DescriptorUse } from '../../../shared/contract/access.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { AccountDescriptor } from '../../../shared/descriptors.ts';
import type { DescriptorId } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';
import { alarms } from './alarms.ts';
import { OF_LEDGER } from './history.ts';
import type { LedgerRef } from './ledgers.ts';
import type { Act, Origin } from './origins.ts';

export interface AccessList extends LedgerRef {
  /** As the chain last gave them. */
  listed: AccountDescriptor[];
  /** As the events account for them. Null before the first check. */
  known: AccountDescriptor[] | null;
  /** Of the last block when they were last found changed. */
  chainTime: number;
  checkedAt: number;
}

export interface AccessEvent extends Act {
  /** One that was `found` was not seen to come. One that `lapsed` was past its limits, so the chain deleted it. */
  change: 'found' | 'added' | 'removed' | 'lapsed';
  descriptor: AccountDescriptor;
  /** Of its transaction if that is known, or else of the last block when it was noticed. */
  timestamp: number;
  origin: Origin | null;
  /** The user has said that it was their doing. */
  isVouched?: boolean;
}

export type StoredAccessEvent = AccessEvent & { serial: number };

const idsOf = (descriptors: AccountDescriptor[]) => new Set(descriptors.map(({ id }) => id));

export function areSameDescriptors(a: AccountDescriptor[], b: AccountDescriptor[]): boolean {
  return isDeepStrictEqual(idsOf(a), idsOf(b));
}

/** Each account's descriptors, and their coming and going. A backup leaves it out, so a restored wallet starts afresh. */
export function accessLog(db: Database) {
  const get = (ledger: LedgerRef) =>
    db.get<AccessList>(`SELECT * FROM access_lists WHERE ${OF_LEDGER}`, ledger);

  function add(event: AccessEvent): number | undefined {
    return db.get<{ serial: number }>(
      `INSERT INTO access_events
       SELECT NULL, chainRid, accountId, :genesis, :change, :descriptor, :timestamp, :txRid, :signedBy, :origin, 0
       FROM accounts WHERE chainRid = :chainRid AND accountId = :accountId RETURNING serial`,
      event,
    )?.serial;
  }

  return {
    get,
    add,

    /** In the chain's present life. */
    listed: (account: AccountRef) =>
      db.get<Pick<AccessList, 'listed'>>(
        `SELECT listed FROM access_lists JOIN chains ON rid = chainRid AND chains.genesis = access_lists.genesis
         WHERE chainRid = :chainRid AND accountId = :accountId`,
        account,
      )?.listed ?? [],

    setListed(ledger: LedgerRef, listed: AccountDescriptor[]) {
      db.run(
        `INSERT INTO access_lists (chainRid, accountId, genesis, listed)
         SELECT chainRid, accountId, :genesis, :listed FROM accounts WHERE chainRid = :chainRid AND accountId = :accountId
         ON CONFLICT DO UPDATE SET listed = :listed`,
        { ...ledger, listed },
      );
    },

    /** Oldest first. */
    events: (ledger: LedgerRef) =>
      db.all<StoredAccessEvent>(`SELECT * FROM access_events WHERE ${OF_LEDGER} ORDER BY serial`, ledger),

    /** Stores a check's events and their alarms at once, so that a crash neither loses nor repeats one. */
    advance(list: Omit<AccessList, 'listed'>, events: (AccessEvent & { isAlarming: boolean })[]) {
      db.run(
        `UPDATE access_lists SET known = :known, chainTime = :chainTime, checkedAt = :checkedAt WHERE ${OF_LEDGER}`,
        list,
      );
      for (const event of events) {
        const { change, descriptor, isAlarming } = event;
        const serial = add(event);
        if (isAlarming && serial)
          alarms(db).add({ ...event, cause: { kind: 'access', serial, change, descriptor } });
      }
    },

    /** What the history, the events and the outbox show of a descriptor's use. */
    useOf(ledger: LedgerRef, id: DescriptorId): DescriptorUse {
      const parameters = { ...ledger, id, idBytes: fromHex(id) };
      const count = (time: string, rows: string) =>
        db.get<{ count: number; last: number }>(
          `SELECT count(*) AS count, coalesce(max(${time}), 0) AS last FROM ${rows}`,
          parameters,
        ) ?? { count: 0, last: 0 };
      const byIt = `${OF_LEDGER} AND signedBy NOTNULL AND signedBy ->> 'descriptor' = :id`;
      const payments = count('timestamp', `history INDEXED BY history_by_descriptor WHERE ${byIt}`);
      const changes = count('timestamp', `access_events WHERE ${byIt} AND change != 'found'`);
      const others = count(
        `progress ->> 'timestamp'`,
        `outbox WHERE chainRid = :chainRid AND genesis = :genesis AND progress ->> 'state' = 'confirmed'
           AND instr(accounts, :accountId) AND NOT EXISTS (SELECT 1 FROM history WHERE txRid = outbox.progress ->> 'txRid')
           AND txRid NOT IN (SELECT txRid FROM access_events WHERE ${OF_LEDGER} AND txRid NOTNULL)
           AND instr(bytes, :idBytes)`,
      );
      return {
        payments: payments.count,
        changes: changes.count,
        others: others.count,
        lastAt: Math.max(payments.last, changes.last, others.last) || null,
      };
    },
  };
}
