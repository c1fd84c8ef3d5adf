import * as z from 'zod';
import type { Results } from '../../shared/bridge.ts';
import { toHex } from '../../shared/bytes.ts';
import { ChainRid, SignerId } from '../../shared/ids.ts';
import type { Warning } from '../../shared/review.ts';
import { decodeTransaction, encodeTransaction, type Transaction } from '../postchain/transaction.ts';
import { deadlineOf } from '../review/review.ts';
import { type Draft, UNSIGNED } from '../signing/draft.ts';
import { adoptDraft } from '../signing/external.ts';
import type { Order } from '../signing/order.ts';
import { hexBytes, wireOperations, wireTransaction } from '../signing/request-file.ts';
import type { AppRequest } from './app-request.ts';
import { broadcast } from './broadcast.ts';
import { command } from './command.ts';
import { BridgeRefusal } from './errors.ts';
import { Grant } from './grant.ts';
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

export type RequestKind = Exclude<keyof Results, 'pair'>;

const signing = z.object({ signer: z.optional(SignerId) });
const evmSigning = z.object({
  chain: ChainRid,
  signer: SignerId,
  operations: wireOperations,
  counter: z.int().nonnegative().optional(),
});

/** All that an app can ask for. None of it takes a digest or a message: the wallet builds those itself. */
export const KINDS: {
  [Name in RequestKind]: (input: unknown, appRequest: AppRequest) => Promise<Results[Name]>;
} = {
  async sign(input, appRequest) {
    const order = orderFor(appRequest, transactionIn(input), {
      ...parsed(signing, input),
      delivery: 'hand-back',
    });
    const {
      draft,
      signed: { txRid, transaction, awaited },
    } = await appRequest.signature(order);
    const slots = transaction.signers.map((key, slot) => [
      toHex(key),
      toHex(transaction.signatures[slot] ?? UNSIGNED),
    ]);
    const signatures = Object.fromEntries(slots.filter(([key]) => draft.signers.some((own) => own === key)));
    return { txRid, transaction: toHex(encodeTransaction(transaction)), signatures, awaited };
  },

  async send(input, appRequest) {
    const order = orderFor(appRequest, transactionIn(input), { ...parsed(signing, input), delivery: 'send' });
    return appRequest.confirmation((await appRequest.signature(order)).signed);
  },

  async 'evm-sign'(input, appRequest) {
    const { chain, signer, operations, counter } = parsed(evmSigning, input);
    const part = { chainRid: chain, operations, signers: [], signatures: [] };
    const order = orderFor(appRequest, part, { signer, counter, delivery: 'hand-back' });
    const draft: Order['draft'] = async (...args) => [withOneMessage((await order.draft(...args))[0])];
    const [given] = (await appRequest.signature({ ...order, draft })).signed.evmSignatures;
    if (!given) throw new Error('No EVM signature was made.');
    const [r, s, v] = given.signature;
    return { message: given.text, r: toHex(r), s: toHex(s), v };
  },

  login,
  command,

  broadcast,
};

function transactionIn(input: unknown): Transaction {
  return z.object({ transaction: z.string() }).safeParse(input).success
    ? decodeTransaction(parsed(z.object({ transaction: hexBytes }), input).transaction)
    : parsed(z.object({ transaction: wireTransaction }), input).transaction;
}

interface OrderOptions extends Pick<Order, 'delivery'> {
  signer?: SignerId | undefined;
  counter?: number | undefined;
}

function orderFor(
  { app }: AppRequest,
  transaction: Transaction,
  { signer, counter, delivery }: OrderOptions,
): Order {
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
