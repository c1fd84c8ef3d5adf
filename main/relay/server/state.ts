import * as z from 'zod';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { bytes } from '../../postchain/shapes.ts';
import { type AccountEntry, BUCKETS, bucketHash, bucketOf } from '../accounts.ts';
import { type Batch, leafOf, MAX_ITEMS } from '../batch.ts';
import { merkleRoot, merkleTree, sha256 } from '../comet/merkle.ts';
import { transactionHash } from '../ids.ts';
import { hashWithNote, type Item, scopeOf } from '../items.ts';
import type { Database } from './database.ts';

/** About what a record's row and its share of the indexes take. It makes empty records count too. */
const RECORD_OVERHEAD = 512;
const EMPTY_BUCKET = bucketHash([]);

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS head (
    chainId TEXT NOT NULL, quotas TEXT NOT NULL, owners INTEGER NOT NULL,
    height INTEGER NOT NULL, time INTEGER NOT NULL, hash BLOB NOT NULL);
  CREATE TABLE IF NOT EXISTS buckets (number INTEGER PRIMARY KEY, hash BLOB NOT NULL);
  CREATE TABLE IF NOT EXISTS accounts (
    address TEXT PRIMARY KEY, sequence INTEGER NOT NULL, digest BLOB NOT NULL,
    bytes INTEGER NOT NULL, networks INTEGER NOT NULL);
  CREATE TABLE IF NOT EXISTS batches (
    address TEXT NOT NULL, sequence INTEGER NOT NULL, id TEXT NOT NULL, hash BLOB NOT NULL,
    header BLOB NOT NULL, signature BLOB NOT NULL, height INTEGER NOT NULL, time INTEGER NOT NULL,
    PRIMARY KEY (address, sequence), UNIQUE (address, id));
  CREATE TABLE IF NOT EXISTS networks (
    address TEXT NOT NULL, fingerprint TEXT NOT NULL,
    records INTEGER NOT NULL, bytes INTEGER NOT NULL, removals INTEGER NOT NULL,
    PRIMARY KEY (address, fingerprint));
  CREATE TABLE IF NOT EXISTS records (
    address TEXT NOT NULL, scope TEXT NOT NULL, kind TEXT NOT NULL, position INTEGER NOT NULL,
    removableAs TEXT, fingerprint TEXT NOT NULL, note BLOB NOT NULL, aunts BLOB NOT NULL, data BLOB NOT NULL,
    PRIMARY KEY (address, scope, kind, position));
  CREATE INDEX IF NOT EXISTS records_by_hash ON records (address, removableAs)`;

/** They are part of the genesis, since every relay of a set must hold to the same. */
export const Quotas = z.strictObject({
  owners: z.int().positive().default(1000),
  bytesPerOwner: z
    .int()
    .positive()
    .default(64 * 2 ** 20),
  networksPerOwner: z.int().positive().default(256),
});
export type Quotas = z.output<typeof Quotas>;

const Head = z.object({
  chainId: z.string(),
  quotas: z.string().transform((json) => Quotas.parse(JSON.parse(json))),
  owners: z.int(),
  height: z.int(),
  time: z.int(),
  hash: bytes,
});
export type Head = z.output<typeof Head>;

const Account = z.object({
  address: z.string(),
  sequence: z.int(),
  digest: bytes,
  bytes: z.int(),
  networks: z.int(),
});
export type Account = z.output<typeof Account>;

const StoredItem = z.object({ position: z.int(), fingerprint: z.string(), data: bytes, note: bytes });
export type StoredItem = z.output<typeof StoredItem>;
const NoteRow = z.object({ position: z.int(), removableAs: z.string(), note: bytes });
export const HashRow = z.object({ hash: bytes });
const Bucket = HashRow.extend({ number: z.int() });

/** What a batch will do, worked out before anything is written. */
export interface Change {
  batch: Batch;
  account: Account;
  erased: StoredItem[];
}

export function sizeOf({ data, note }: Item): number {
  return data.length + note.length + RECORD_OVERHEAD;
}

/** The state after the last committed block. Nothing of a later block is ever in it. */
export class State {
  readonly db: Database;

  constructor(db: Database) {
    this.db = db;
    db.define(SCHEMA);
  }

  /** Nothing before the genesis. */
  head(): Head | undefined {
    return this.db.get(Head, 'SELECT * FROM head');
  }

  /** CometBFT repeats this at each start until there is a block. */
  begin(chainId: string, quotas: Quotas): void {
    this.db.atomically(() => {
      this.db.run('DELETE FROM head');
      this.db.run(
        'INSERT INTO head VALUES (?, ?, 0, 0, 0, ?)',
        chainId,
        JSON.stringify(quotas),
        this.hashWith([]),
      );
    });
  }

  account(address: string): Account {
    const stored = this.db.get(Account, 'SELECT * FROM accounts WHERE address = ?', address);
    return stored ?? { address, sequence: 0, digest: new Uint8Array(), bytes: 0, networks: 0 };
  }

  hashOfBatch(address: string, id: string): Uint8Array | undefined {
    return this.db.get(HashRow, 'SELECT hash FROM batches WHERE address = ? AND id = ?', address, id)?.hash;
  }

  hasNetwork(address: string, fingerprint: string): boolean {
    const sql = 'SELECT 1 FROM networks WHERE address = ? AND fingerprint = ?';
    return this.db.get(z.unknown(), sql, address, fingerprint) !== undefined;
  }

  /** Every copy of a record. An entry of a removal history is never among them. */
  removable(address: string, hash: string): StoredItem[] {
    const sql = 'SELECT position, fingerprint, data, note FROM records WHERE address = ? AND removableAs = ?';
    return [...this.db.each(StoredItem, sql, address, hash)];
  }

  /** Where a scope's records are, by their hashes with their notes. It reads no data. */
  positionsByHashWithNote(address: string, scope: string): Map<string, { position: number }[]> {
    const sql = `SELECT position, removableAs, note FROM records WHERE address = ? AND scope = ? AND kind = 'write'`;
    return Map.groupBy(this.db.each(NoteRow, sql, address, scope), ({ removableAs, note }) =>
      toHex(hashWithNote(fromHex(removableAs), note)),
    );
  }

  recordsAt(address: string, scope: string, places: { position: number }[]): StoredItem[] {
    const sql = `SELECT position, fingerprint, data, note FROM records
      WHERE address = ? AND scope = ? AND kind = 'write' AND position = ?`;
    return places.flatMap(({ position }) => [...this.db.each(StoredItem, sql, address, scope, position)]);
  }

  bucket(number: number, changed: Account[] = []): AccountEntry[] {
    const prefix = toHex(Uint8Array.of(number));
    const sql = 'SELECT * FROM accounts WHERE address BETWEEN ? AND ?';
    const all = [...this.db.each(Account, sql, prefix, `${prefix}G`), ...changed];
    const latest = new Map(
      all.filter(({ address }) => bucketOf(address) === number).map((each) => [each.address, each]),
    );
    return [...latest.values()].map(({ address, sequence, digest }) => [address, sequence, digest]);
  }

  bucketHashes(changed: Account[] = []): Uint8Array[] {
    const hashes = Array.from({ length: BUCKETS }, () => EMPTY_BUCKET);
    for (const { number, hash } of this.db.each(Bucket, 'SELECT * FROM buckets')) hashes[number] = hash;
    for (const number of bucketsOf(changed)) hashes[number] = bucketHash(this.bucket(number, changed));
    return hashes;
  }

  /** It does not depend on the height, or every block would call for another. */
  hashWith(changed: Account[]): Uint8Array {
    return merkleRoot(this.bucketHashes(changed));
  }

  commit({ height, time, hash }: Pick<Head, 'height' | 'time' | 'hash'>, changes: Change[]): void {
    this.db.atomically(() => {
      for (const change of changes) this.#apply(change, height, time);
      for (const number of bucketsOf(changes.map(({ account }) => account))) {
        this.db.run('INSERT OR REPLACE INTO buckets VALUES (?, ?)', number, bucketHash(this.bucket(number)));
      }
      const newOwners = changes.filter(({ account }) => account.sequence === 1).length;
      this.db.run(
        'UPDATE head SET owners = owners + ?, height = ?, time = ?, hash = ?',
        newOwners,
        height,
        time,
        hash,
      );
    });
  }

  #apply({ batch, account, erased }: Change, height: number, time: number): void {
    const { address, sequence, id, header, signature, items, kind } = batch;
    const { db } = this;
    const counts = [account.digest, account.bytes, account.networks];
    db.run('INSERT OR REPLACE INTO accounts VALUES (?, ?, ?, ?, ?)', address, sequence, ...counts);
    const signed = [id, sha256(batch.bytes), header, signature];
    db.run('INSERT INTO batches VALUES (?, ?, ?, ?, ?, ?, ?, ?)', address, sequence, ...signed, height, time);
    for (const item of erased) {
      db.run(
        `DELETE FROM records WHERE address = ? AND scope = ? AND kind = 'write' AND position = ?`,
        address,
        item.fingerprint,
        item.position,
      );
      this.#count(address, item.fingerprint, { records: -1, bytes: -item.data.length });
    }
    const { aunts } = merkleTree(items.map(leafOf));
    for (const [index, item] of items.entries()) {
      const scope = scopeOf(kind, item);
      const place = [address, scope, kind, sequence * MAX_ITEMS + index];
      const removableAs = kind === 'write' ? toHex(transactionHash(item)) : null;
      const content = [item.fingerprint, item.note, Buffer.concat(aunts[index] ?? []), item.data];
      db.run('INSERT INTO records VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)', ...place, removableAs, ...content);
      this.#count(
        address,
        scope,
        kind === 'write' ? { records: 1, bytes: item.data.length } : { removals: 1 },
      );
    }
  }

  #count(address: string, scope: string, { records = 0, bytes = 0, removals = 0 }): void {
    const sql = `INSERT INTO networks VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET
      records = records + excluded.records, bytes = bytes + excluded.bytes, removals = removals + excluded.removals`;
    this.db.run(sql, address, scope, records, bytes, removals);
  }
}

function bucketsOf(accounts: Account[]): Set<number> {
  return new Set(accounts.map(({ address }) => bucketOf(address)));
}
