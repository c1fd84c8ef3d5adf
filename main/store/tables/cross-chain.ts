import type { Asset } from '../../../shared/assets.ts';
import type { OperationRef } from '../../../shared/contract/activity.ts';
import type { CrossChainProgress } from '../../../shared/contract/cross-chain.ts';
import type { AccountId, AssetId, BlockRid, ChainRid } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';
import type { ChainLife } from './chains.ts';
import { type LedgerEntry, OWN_WORDS } from './history.ts';
import type { OutboxRecord } from './outbox.ts';

/** A transfer to another chain. Its later steps are entries of the outbox. */
export interface CrossChainRecord extends OperationRef {
  chainRid: ChainRid;
  genesis: BlockRid;
  /** The transaction that began it. */
  bytes: Uint8Array;
  terms: {
    from: AccountId;
    to: AccountId;
    assetId: AssetId;
    amount: bigint;
    hops: ChainRid[];
    deadline: number;
  };
  asset: Asset;
  startedAt: number;
  /** One that another program began is only watched at first. */
  intent: 'watch' | 'deliver' | 'refund';
  progress: CrossChainProgress;
}

/** What passes from an account to one on another chain. */
export interface OwnRoute {
  from: AccountId;
  to: AccountId;
  source: ChainRid;
  target: ChainRid;
}

/** `outcome` is the state of the transfer that a departure began, if the wallet has followed it. */
export type RouteEntry = LedgerEntry & { outcome: CrossChainProgress['state'] | null };

const THIS_ONE = 'txRid = :txRid AND opIndex = :opIndex AND genesis = :genesis';

export function crossChain(db: Database) {
  return {
    /** Newest first, without those of wiped chains. */
    list: () =>
      db.all<CrossChainRecord>(
        `SELECT crossings.*, passage AS terms FROM crossings JOIN chains ON rid = chainRid AND chains.genesis = crossings.genesis
         ORDER BY startedAt DESC`,
      ),

    add(transfer: CrossChainRecord) {
      db.run(
        `INSERT OR IGNORE INTO crossings
         VALUES (:txRid, :opIndex, :chainRid, :genesis, :bytes, :terms, :asset, :startedAt, :intent, :progress)`,
        transfer,
      );
    },

    setIntent(transfer: CrossChainRecord, intent: CrossChainRecord['intent']) {
      db.run(`UPDATE crossings SET intent = :intent WHERE ${THIS_ONE}`, { ...transfer, intent });
    },

    setProgress(transfer: CrossChainRecord, progress: CrossChainProgress) {
      db.run(`UPDATE crossings SET progress = :progress WHERE ${THIS_ONE}`, { ...transfer, progress });
    },

    remove(transfer: CrossChainRecord) {
      db.run(`DELETE FROM crossings WHERE ${THIS_ONE}`, transfer);
    },

    /** Takes up again the transfers through a chain that has lost blocks, whose steps may have been in them. */
    setBack(chain: ChainLife) {
      db.run(
        `UPDATE crossings SET progress = :progress WHERE progress ->> 'state' IN ('arrived', 'refunded')
           AND (chainRid = :rid OR :rid IN (SELECT value FROM json_each(passage, '$.hops')))`,
        { ...chain, progress: { state: 'moving', waitsFor: 'block', reached: 0 } },
      );
    },

    /** Every transaction that was made for one step, oldest first. */
    attempts: (purpose: string, genesis: BlockRid) =>
      db.all<OutboxRecord>(
        'SELECT * FROM outbox WHERE purpose = :purpose AND genesis = :genesis ORDER BY rowid',
        { purpose, genesis },
      ),

    /** Every transaction that this wallet made for the later steps of a transfer, oldest first. */
    steps: (transfer: OperationRef) =>
      db.all<OutboxRecord>(
        `SELECT * FROM outbox WHERE rowid IN (SELECT rowid FROM outbox WHERE purpose GLOB :purposes) ORDER BY rowid`,
        { purposes: `* ${transfer.txRid} ${transfer.opIndex}` },
      ),

    /** The entries with one of these amounts that left the route's source or reached its target, oldest first. */
    entriesOn: (route: OwnRoute, amounts: bigint[]) =>
      (
        [
          {
            direction: 'out',
            here: route.source,
            there: route.target,
            accountId: route.from,
            party: route.to,
          },
          {
            direction: 'in',
            here: route.target,
            there: route.source,
            accountId: route.to,
            party: route.from,
          },
        ] as const
      ).flatMap((end) =>
        db.all<RouteEntry>(
          `SELECT *, ${OWN_WORDS}, (SELECT progress ->> 'state' FROM crossings
             WHERE txRid = item.txRid AND opIndex = item.opIndex AND genesis = item.genesis) AS outcome
           FROM history AS item INDEXED BY history_by_party
           WHERE chainRid = :here AND counterparty = :party AND direction = :direction AND accountId = :accountId
             AND otherChain = :there AND amount IN (SELECT value FROM json_each(:amounts))
             AND genesis = (SELECT genesis FROM chains WHERE rid = :here)
           ORDER BY id`,
          { ...end, amounts: amounts.map(String) },
        ),
      ),
  };
}
