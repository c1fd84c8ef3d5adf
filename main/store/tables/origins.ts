import { fromHex } from '../../../shared/bytes.ts';
import type { Requester } from '../../../shared/contract/signing.ts';
import type { SignedBy } from '../../../shared/descriptors.ts';
import type { TxRid } from '../../../shared/ids.ts';
import type { Progress } from '../../../shared/review.ts';
import type { Database } from '../database.ts';
import type { LedgerRef } from './ledgers.ts';

/** Something that was done in an account's name. Either part is null where it could not be found out. */
export interface Act extends LedgerRef {
  txRid: TxRid | null;
  signedBy: SignedBy | null;
}

/** How this wallet knows a transaction. */
export interface Origin {
  /** `sent` is in the outbox with no approval of its own in the log, as is a proposal that others have signed. */
  via: 'signed' | 'sent' | 'proposal';
  /** Who asked for the signature, unless the user did. */
  app: string | null;
}

export interface KnownTransaction {
  txRid: TxRid | null;
  bytes: Uint8Array;
  origin: Origin;
  progress?: Progress;
}

/** A transaction that had ended this long before the last check explains no change after it. */
const EXPLAINS_FOR_MS = 60 * 60_000;
const PROPOSED: Origin = { via: 'proposal', app: null };

/** What this wallet has signed, sent or been shown as a proposal, whichever table has it. */
export function origins(db: Database) {
  function inLog(field: 'txRid' | 's', value: string): Origin | null {
    const logged = db.get<{ asker: Requester | null }>(
      `SELECT asker FROM signatures WHERE outcome ->> '${field}' = :value`,
      { value },
    );
    return logged ? { via: 'signed', app: logged.asker && (logged.asker.origin ?? logged.asker.name) } : null;
  }

  function ofTransaction(txRid: TxRid): Origin | null {
    const parameters = { txRid };
    const logged = inLog('txRid', txRid);
    if (logged) return logged;
    const batch = db.get<{ proposalId: string | null }>(
      'SELECT proposalId FROM batches WHERE txRid = :txRid',
      parameters,
    );
    if (batch) return batch.proposalId ? PROPOSED : { via: 'signed', app: null };
    const entry = db.get<{ proposal: unknown }>(
      'SELECT proposal FROM outbox WHERE txRid = :txRid',
      parameters,
    );
    if (entry) return entry.proposal ? PROPOSED : { via: 'sent', app: null };
    return db.get('SELECT 1 FROM proposal_copies WHERE txRid = :txRid', parameters) ? PROPOSED : null;
  }

  /** An EVM signature can land in any transaction, but only for the one operation and counter that it was made for. */
  function ofEvmSignature({ chainRid }: Act, s: string): Origin | null {
    const parameters = { chainRid, s: fromHex(s) };
    const own = db.get<{ txRid: TxRid }>(
      `SELECT txRid FROM outbox WHERE chainRid = :chainRid AND counters != '[]' AND instr(bytes, :s)
       UNION ALL SELECT txRid FROM batches WHERE bytes IS NOT NULL AND instr(bytes, :s)`,
      parameters,
    );
    if (own) return ofTransaction(own.txRid);
    return db.get('SELECT 1 FROM proposal_copies WHERE instr(bytes, :s)', parameters) ? PROPOSED : null;
  }

  function isMulti({ chainRid, accountId }: Act, id: SignedBy['descriptor']): boolean {
    const sql = `SELECT 1 FROM access_events WHERE chainRid = :chainRid AND accountId = :accountId
      AND descriptor ->> 'id' = :id AND descriptor ->> 'kind' = 'multi'`;
    return db.get(sql, { chainRid, accountId, id }) !== undefined;
  }

  function ofAct(act: Act): Origin | null {
    const exact = act.txRid && ofTransaction(act.txRid);
    if (exact || !act.signedBy?.evm) return exact;
    // For a single key the chain checks the first signature alone, so a thief can put an old one behind it.
    const { evm, descriptor } = act.signedBy;
    for (const s of evm.length > 1 && isMulti(act, descriptor) ? evm : evm.slice(0, 1)) {
      // A text that could not be proven has no transaction here, only its line in the log.
      const carried = s && (ofEvmSignature(act, s) ?? inLog('s', s));
      if (carried) return carried;
    }
    // Other co-signers' EVM signatures give a proposal another id, which the watcher finds.
    const sql = `SELECT 1 FROM outbox WHERE chainRid = :chainRid AND proposal NOTNULL AND progress ->> 'txRid' = :txRid`;
    return db.get(sql, act) ? PROPOSED : null;
  }

  return {
    ofTransaction,

    /** Null for each that this wallet has no record of. */
    of: (acts: Act[]) => acts.map(ofAct),

    /** Those that may have changed an account's keys or its stake, and had not ended well before `checkedAt`. Newest first. */
    forAccess(ledger: LedgerRef, checkedAt: number): KnownTransaction[] {
      const entries = db.all<{ txRid: TxRid; bytes: Uint8Array; progress: Progress }>(
        `SELECT txRid, bytes, progress FROM outbox
         WHERE chainRid = :chainRid AND genesis = :genesis AND (accounts = '[]' OR instr(accounts, :accountId))
           AND (live OR coalesce(settledAt, signedAt) >= :since) AND txRid NOT IN (SELECT txRid FROM batches)
         ORDER BY signedAt DESC`,
        { ...ledger, since: checkedAt - EXPLAINS_FOR_MS },
      );
      const copies = db.all<{ txRid: TxRid | null; bytes: Uint8Array }>(
        `SELECT proposal_copies.txRid, bytes FROM proposal_copies JOIN proposals ON id = proposalId
         WHERE chainRid = :chainRid AND NOT isPayout AND ending IS NULL`,
        ledger,
      );
      return [
        ...entries.map((entry) => ({ ...entry, origin: ofTransaction(entry.txRid) ?? PROPOSED })),
        ...copies.map((copy) => ({ ...copy, origin: PROPOSED })),
      ];
    },
  };
}
