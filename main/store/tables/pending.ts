import type { AccountId, AssetId, ChainRid, TxRid } from '../../../shared/ids.ts';
import type { Progress } from '../../../shared/review.ts';
import { STAKE } from '../../../shared/staking.ts';
import type { Database } from '../database.ts';
import type { LedgerRef } from './ledgers.ts';
import type { OutboxRecord } from './outbox.ts';
import type { ProposalRecord, StoredCopy } from './proposals.ts';

/** How many of the outbox's newest entries are read for confirmations that a history may not show yet. */
const NEWEST_ENTRIES = 100;
const NOT_WIPED =
  'NOT EXISTS (SELECT 1 FROM chains WHERE rid = item.chainRid AND chains.genesis != item.genesis)';
const IN_PAYOUT = 'payoutId, payouts.name AS payoutName, rows, proposalId, isDiscarded';
const WITH_PAYOUT =
  'LEFT JOIN payouts ON payouts.id = payoutId LEFT JOIN proposals ON proposals.id = proposalId';

/** A signed transaction, from whichever table has it. */
export interface SignedRecord extends Pick<OutboxRecord, 'chainRid' | 'bytes'> {
  /** The EVM counters that it is signed for. */
  uses: OutboxRecord['counters'];
  /** For a proposal that was read without its chain, another id that is its own. */
  txRid: string;
  /** Where it is: with this wallet, with an app, in a payout's queue, with co-signers, between chains, or in a block. Or the nodes say that it has ended. */
  state: 'outbox' | 'handed back' | 'queued' | 'proposed' | 'in transit' | 'confirmed' | 'ended';
  /** When it was signed or proposed, or when it landed. */
  at: number;
  progress?: Progress;
  payoutId?: string | null;
  payoutName?: string | null;
  /** One for each payment, in a payout. */
  rows?: number[] | null;
  proposalId?: string | null;
  isDiscarded?: boolean | null;
  /** It is a proposal's only transaction, and no payout. */
  isSingle?: boolean;
}

export interface PaidRecord extends Pick<SignedRecord, 'at' | 'payoutId' | 'payoutName'> {
  txRid: TxRid;
  key: string;
}

/**
 * Equal for two payments of one amount to one id, whoever pays and on whichever chain: someone whose payment
 * is stuck may well try another account or route. Only a move between one's own chains goes by where it leads.
 */
export function paymentKey(payment: {
  from: AccountId | undefined;
  to: AccountId | null;
  assetId: AssetId;
  amount: bigint;
  toChain?: ChainRid | null | undefined;
  /** Of an entry in a history. */
  operation?: string;
}): string {
  const { from, to, assetId, amount, toChain, operation } = payment;
  if (operation === STAKE) return stakeKey({ from, to, amount });
  return `${to} ${assetId} ${amount}${from === to ? ` ${toChain}` : ''}`;
}

/** A stake names no asset, and is its payer's own: the same stake of another account is no repeat. */
export function stakeKey({
  from,
  to,
  amount,
}: Pick<Parameters<typeof paymentKey>[0], 'from' | 'to' | 'amount'>): string {
  return `${STAKE} ${from} ${to} ${amount}`;
}

/** Reads across the tables that hold what is signed. It is one transaction, so nothing slips between two of them. */
export function pending(db: Database) {
  function inOutbox(condition: string, parameters = {}) {
    const entries = db.all<
      SignedRecord & Pick<OutboxRecord, 'progress' | 'handedBack' | 'live' | 'proposal'>
    >(
      `SELECT item.txRid, item.chainRid, item.bytes, counters AS uses, signedAt AS at, progress, handedBack, live, proposal, ${IN_PAYOUT}
       FROM outbox AS item LEFT JOIN batches USING (txRid) ${WITH_PAYOUT} WHERE ${condition}`,
      parameters,
    );
    return entries.map(({ handedBack, live, proposal, ...entry }): SignedRecord => {
      const { progress } = entry;
      const holder = !handedBack ? 'outbox' : proposal ? 'proposed' : 'handed back';
      if (progress.state !== 'confirmed') return { ...entry, state: live ? holder : 'ended' };
      return { ...entry, state: 'confirmed', txRid: progress.txRid, at: progress.timestamp };
    });
  }

  function inPayouts(): SignedRecord[] {
    const held = db.all<Omit<SignedRecord, 'uses'> & { uses: string }>(
      `SELECT batches.txRid, item.chainRid, bytes, entry ->> 'counters' AS uses, entry ->> 'signedAt' AS at,
         iif(watched, 'proposed', 'queued') AS state, ${IN_PAYOUT}
       FROM batches JOIN payouts AS item ON item.id = payoutId ${WITH_PAYOUT} WHERE bytes NOTNULL AND ${NOT_WIPED}`,
    );
    return held.map((each) => ({ ...each, uses: JSON.parse(each.uses) }));
  }

  /** Without the transactions that a payout of this wallet has. */
  function inProposals(): SignedRecord[] {
    return db.all<ProposalRecord>('SELECT * FROM proposals WHERE ending ISNULL').flatMap((proposal) => {
      const { id, chainRid, createdAt: at, isDiscarded, isPayout, steps } = proposal;
      const copies = db.all<StoredCopy & { position: number }>(
        `SELECT * FROM proposal_copies WHERE proposalId = :id
           AND position NOT IN (SELECT step FROM batches WHERE proposalId = :id)`,
        { id },
      );
      return copies.flatMap(({ position, bytes, txRid }) => {
        const step = steps.find((each) => each.position === position);
        const source = { state: 'proposed', proposalId: id, isDiscarded, isSingle: !isPayout } as const;
        return step ? { ...source, txRid: txRid ?? step.id, chainRid, bytes, uses: step.counters, at } : [];
      });
    });
  }

  const inTransit = () =>
    db
      .all<SignedRecord>(
        `SELECT DISTINCT txRid, chainRid, bytes, startedAt AS at, 'in transit' AS state FROM crossings AS item
         WHERE intent != 'refund' AND progress ->> 'state' IN ('moving', 'held up', 'left to another') AND ${NOT_WIPED}`,
      )
      .map((each) => ({ ...each, uses: [] }));

  return {
    /** All that can still land or arrive, then what the outbox has seen confirmed since a time, if one is given. */
    list: (confirmedSince: number | null): SignedRecord[] => [
      ...inOutbox('live'),
      ...inOutbox(`provisional AND progress ->> 'state' != 'confirmed'`),
      ...inPayouts(),
      ...inProposals(),
      ...inTransit(),
      ...inOutbox(
        `item.rowid > (SELECT max(rowid) FROM outbox) - ${NEWEST_ENTRIES}
         AND progress ->> 'timestamp' >= :confirmedSince AND ${NOT_WIPED}`,
        { confirmedSince },
      ),
    ],

    /**
     * The payments with one of these keys that a chain's history has since a time: those of the `payers`, and
     * those that this wallet signed for any account. `unstored` are entries that the history is yet to take in.
     */
    paid(
      wanted: Pick<LedgerRef, 'chainRid' | 'genesis'> & {
        payers: AccountId[];
        since: number;
      },
      keys: string[],
      unstored: PaidRecord[],
    ): PaidRecord[] {
      const stored = db.all<Parameters<typeof paymentKey>[0] & { txRid: TxRid; at: number }>(
        `SELECT accountId AS "from", counterparty AS "to", assetId, amount, otherChain AS toChain, operation, txRid, timestamp AS at
         FROM history INDEXED BY history_by_time
         WHERE timestamp >= :since AND direction = 'out' AND chainRid = :chainRid AND genesis = :genesis
           AND (accountId IN (SELECT value FROM json_each(:payers)) OR txRid IN (SELECT txRid FROM outbox))`,
        wanted,
      );
      const wantedKeys = new Set(keys);
      const found = [
        ...stored.map((entry) => ({ txRid: entry.txRid, at: entry.at, key: paymentKey(entry) })),
        ...unstored,
      ].filter(({ key }) => wantedKeys.has(key));
      if (found.length === 0) return [];
      // A batch that is given up here may have been posted from a backup. Its payout then has no record of paying.
      const landed = db.all<{ txRid: TxRid; payoutId: string; payoutName: string }>(
        `SELECT coalesce(progress ->> 'txRid', txRid) AS txRid, payoutId, name AS payoutName
         FROM batches JOIN payouts ON payouts.id = payoutId LEFT JOIN outbox USING (txRid)
         WHERE batches.bytes NOTNULL OR live OR progress ->> 'state' = 'confirmed'`,
      );
      const payoutOf = new Map(landed.map((each) => [each.txRid, each]));
      return found.map((each) => ({ ...each, ...payoutOf.get(each.txRid) }));
    },
  };
}
