import * as z from 'zod';
import type { Results } from '../../shared/bridge.ts';
import { toHex } from '../../shared/bytes.ts';
import { ChainRid, SignerId } from '../../shared/ids.ts';
import type { Warning } from '../../shared/review.ts';
import { decodeTransaction, encodeTransaction, type Transaction } from '../postchain/transaction.ts';
import { deadlineOf } from '../review/review.ts';
import type { Draft } from '../signing/draft.ts';
import { adoptDraft } from '../signing/foreign.ts';
import type { Order } from '../signing/order.ts';
import { hexBytes, wireOperations, wireTransaction } from '../signing/request-file.ts';
import type { Asking } from './asking.ts';
import { broadcastForApp } from './broadcast.ts';
import { BridgeRefusal } from './errors.ts';
import { checkMayBroadcast, Grant } from './grant.ts';
import { parsed } from './input.ts';
import { login } from './login.ts';

/** More than a person can review. Each may also cost the chain a query. */
const MAX_OPERATIONS = 200;

const DEADLINE_UNSIGNED: Warning = {
  code: 'never-expires',
  severity: 'caution',
  message:
    'An EVM signature does not cover the deadline. The app can use it at any time until the key is next used.',
};

export type Kind = Exclude<keyof Results, 'pair'>;

const signing = z.object({ signer: SignerId.optional() });
const evmSigning = z.object({
  chain: ChainRid,
  signer: SignerId,
  operations: wireOperations,
  counter: z.int().nonnegative().optional(),
});

/** All that an app can ask for. None of it takes a digest or a message: the wallet builds those itself. */
export const KINDS: { [Name in Kind]: (input: unknown, asking: Asking) => Promise<Results[Name]> } = {
  async sign(input, asking) {
    const order = orderFor(asking, transactionIn(input), {
      ...parsed(signing, input),
      delivery: 'hand-back',
    });
    const { txRid, transaction, given, awaited } = await asking.signature(order);
    const byKeys = given.flatMap((each) =>
      each.kind === 'key' ? [[each.signer, toHex(each.signature)]] : [],
    );
    const signatures = Object.fromEntries(byKeys);
    return { txRid, transaction: toHex(encodeTransaction(transaction)), signatures, awaited };
  },

  async send(input, asking) {
    const order = orderFor(asking, transactionIn(input), { ...parsed(signing, input), delivery: 'send' });
    return asking.confirmation(await asking.signature(order));
  },

  async 'evm-sign'(input, asking) {
    const { chain, signer, operations, counter } = parsed(evmSigning, input);
    const part = { chainRid: chain, operations, signers: [], signatures: [] };
    const order = orderFor(asking, part, { signer, counter, delivery: 'hand-back' });
    const draft: Order['draft'] = async (...args) => [withOneMessage((await order.draft(...args))[0])];
    const [given] = (await asking.signature({ ...order, draft })).given;
    if (given?.kind !== 'evm') throw new Error('No EVM signature was made.');
    const [r, s, v] = given.signature;
    return { message: given.text, r: toHex(r), s: toHex(s), v };
  },

  login,

  async broadcast(input, asking) {
    checkMayBroadcast(asking.app);
    return broadcastForApp(input, asking);
  },
};

function transactionIn(input: unknown): Transaction {
  return z.object({ transaction: z.string() }).safeParse(input).success
    ? decodeTransaction(parsed(z.object({ transaction: hexBytes }), input).transaction)
    : parsed(z.object({ transaction: wireTransaction }), input).transaction;
}

interface Terms extends Pick<Order, 'delivery'> {
  signer?: SignerId | undefined;
  counter?: number | undefined;
}

function orderFor({ app }: Asking, transaction: Transaction, { signer, counter, delivery }: Terms): Order {
  const { chainRid, operations } = transaction;
  const grant = new Grant(app.shares, chainRid, signer);
  if (operations.length > MAX_OPERATIONS) {
    throw new BridgeRefusal('too-large', `A request may have at most ${MAX_OPERATIONS} operations.`);
  }
  return {
    chainRid,
    delivery,
    async draft(chain, { held }) {
      const draft = await adoptDraft(chain, transaction, {
        held: grant.keysAmong(held),
        firstCounter: counter,
      });
      await grant.check(draft);
      const isEndless =
        delivery === 'hand-back' && draft.messages.length > 0 && deadlineOf(operations) !== null;
      return [isEndless ? { ...draft, warnings: [...draft.warnings, DEADLINE_UNSIGNED] } : draft];
    },
  };
}

function withOneMessage(draft: Draft): Draft {
  if (draft.messages.length === 1 && draft.body.operations.length <= 3) return draft;
  throw new BridgeRefusal(
    'invalid',
    'An evm-sign request holds one operation, with one slot for its signer.',
  );
}
