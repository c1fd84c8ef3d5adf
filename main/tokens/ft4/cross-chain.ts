import * as z from 'zod';
import { equalBytes, fromHex } from '../../../shared/bytes.ts';
import { AccountId, AssetId, ChainRid } from '../../../shared/ids.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { encodeGtv } from '../../postchain/gtv/encode.ts';
import { type Gtv, Int64 } from '../../postchain/gtv/value.ts';
import type { HashVersion } from '../../postchain/merkle.ts';
import { ABORT_EARLY, anyGtv, bytes, flag, wire } from '../../postchain/shapes.ts';
import {
  decodeTransaction,
  nestedTransaction,
  type Operation,
  type TransactionBody,
  transactionFromGtv,
  transactionRid,
  transactionToGtv,
} from '../../postchain/transaction.ts';
import type { CrossChain, CrossChainStep, CrossChainTransfer, LandedOperation } from '../cross-chain.ts';
import { ifOffered } from '../optional.ts';
import type { Tokens } from '../tokens.ts';
import { Authoriser } from './authorise.ts';
import { authorisedAccount } from './operations.ts';
import { allItems } from './pages.ts';

export const START = 'ft4.crosschain.init_transfer';
export const STEPS: Record<CrossChainStep['kind'], string> = {
  apply: 'ft4.crosschain.apply_transfer',
  complete: 'ft4.crosschain.complete_transfer',
  cancel: 'ft4.crosschain.cancel_transfer',
  recall: 'ft4.crosschain.recall_unclaimed_transfer',
  unapply: 'ft4.crosschain.unapply_transfer',
  revert: 'ft4.crosschain.revert_transfer',
};

/** A deadline too far off for a `number` never comes. */
const deadline = z.union([z.int(), z.instanceof(Int64).transform(() => Number.MAX_SAFE_INTEGER)]);

export const startArguments = z
  .tuple([wire(AccountId), wire(AssetId), z.bigint().positive(), z.array(wire(ChainRid)).min(1), deadline])
  .transform(([to, assetId, amount, hops, deadline]) => ({ to, assetId, amount, hops, deadline }));

const startLink = z.tuple([nestedTransaction, z.int()]);
const pendingReply = z.object({ tx_data: bytes, op_index: z.int() });
const arrivalReply = z.object({ tx: anyGtv, op_index: z.int() });

export function crossChainTransfersIn({
  operations,
}: Pick<TransactionBody, 'operations'>): Map<number, CrossChainTransfer> {
  const transfers = operations.flatMap(({ name, args }, index) => {
    const terms = name === START && startArguments.safeParse(args, ABORT_EARLY).data;
    const from = terms && authorisedAccount(operations[index - 1]);
    return terms && from ? [[index, { ...terms, from }] as const] : [];
  });
  return new Map(transfers);
}

/** For an operation that moves an account's tokens to or from another chain: that chain, and the account there. */
export function remotePartyOf(
  operations: Operation[],
  index: number,
): { chain: ChainRid; account: AccountId } | null {
  const { name, args = [] } = operations[index] ?? {};
  if (name !== START && name !== STEPS.apply && name !== STEPS.revert) return null;
  const [start, at] = name === START ? [] : (startLink.safeParse(args.slice(0, 2), ABORT_EARLY).data ?? []);
  const terms = crossChainTransfersIn(start ?? { operations }).get(at ?? index);
  if (terms && start && name === STEPS.apply) return { chain: start.chainRid, account: terms.from };
  const target = terms?.hops.at(-1);
  return terms && target ? { chain: target, account: terms.to } : null;
}

const named = ({ transaction, index }: LandedOperation): Gtv[] => [transactionToGtv(transaction), index];

function operationFor(
  { kind, hop }: CrossChainStep,
  start: LandedOperation,
  previous: LandedOperation,
): Operation {
  const args = {
    apply: [...named(start), ...named(previous), hop],
    complete: named(previous),
    cancel: [...named(start), ...named(previous), hop],
    recall: named(start),
    unapply: [...named(start), ...named(previous), hop],
    revert: [...named(start), ...named(previous)],
  };
  return { name: STEPS[kind], args: args[kind] };
}

export function ft4CrossChain(client: ChainClient, tokens: Tokens): CrossChain {
  const keyOf = ({ transaction, index }: LandedOperation, version: HashVersion) => ({
    init_tx_rid: fromHex(transactionRid(transaction, version)),
    init_op_index: index,
  });

  return {
    originOf(asset) {
      const args = { asset_id: fromHex(asset) };
      return ifOffered(
        client.query('ft4.crosschain.get_asset_origin_by_id', args, { shape: z.nullable(ChainRid) }),
        undefined,
      );
    },

    planStart: ({ from, to, assetId, amount, hops, deadline }, context) =>
      new Authoriser(client, tokens, context).authorise(from, {
        name: START,
        args: [fromHex(to), fromHex(assetId), amount, hops.map(fromHex), deadline],
      }),

    async pendingOf(account) {
      const args = { account_id: fromHex(account) };
      const rows = await ifOffered(
        allItems(client, 'ft4.crosschain.get_pending_transfers_for_account', args, pendingReply),
        [],
      );
      return rows.map(({ tx_data, op_index }) => ({
        transaction: decodeTransaction(tx_data),
        index: op_index,
      }));
    },

    async arrivalOf(start, version) {
      const key = keyOf(start, version);
      if (!(await client.query('ft4.crosschain.is_transfer_applied', key, { shape: flag }))) return null;
      const { tx, op_index } = await client.query('ft4.crosschain.get_apply_transfer_tx', key, {
        shape: arrivalReply,
      });
      return { transaction: transactionFromGtv(tx), index: op_index };
    },

    async wasRecalled(start, version) {
      const { init_tx_rid, init_op_index } = keyOf(start, version);
      const filter = { recalled_transfers_filter: [[init_tx_rid], init_op_index] };
      const rows = await ifOffered(
        allItems(client, 'ft4.crosschain.get_recalled_transfers_filtered', filter, anyGtv),
        null,
      );
      return rows && rows.length > 0;
    },

    transfersIn: crossChainTransfersIn,
    operationFor,

    findStep(transaction, { kind }, start) {
      const wanted = encodeGtv(named(start));
      const index = transaction.operations.findIndex(
        ({ name, args }) => name === STEPS[kind] && equalBytes(encodeGtv(args.slice(0, 2)), wanted),
      );
      return index < 0 ? null : { transaction, index };
    },
  };
}
