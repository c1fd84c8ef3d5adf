import { toHex } from '../../shared/bytes.ts';
import type { TxRid } from '../../shared/ids.ts';
import { type SignatureProvider, TransactionBuilder } from './builder.ts';
import type { ChainClient, FinalStatus } from './client.ts';
import { NodeError } from './errors.ts';
import type { GtvInput } from './gtv/value.ts';
import { mayHaveBeenProcessed } from './nodes/outcome.ts';
import { type PollOptions, pollOptions } from './polling.ts';
import { decodeTransaction, InvalidTransactionError, transactionRid } from './transaction.ts';

export interface OperationInput {
  name: string;
  args?: readonly GtvInput[];
}

/** `data` is the transaction. After `unknown`, sending that again cannot make it count twice. */
export type Receipt = FinalStatus & { rid: TxRid; data: Uint8Array };

export interface SendOptions extends PollOptions {
  /** Called once a node has the transaction, before the wait for its block. */
  onSent?: ((sent: { rid: TxRid; node: string }) => void) | undefined;
}

export async function send(
  client: ChainClient,
  given: TransactionBuilder | Uint8Array,
  options: SendOptions,
): Promise<Receipt> {
  const polling = pollOptions(client.settings, options);
  const [missing] = given instanceof TransactionBuilder ? given.missingSigners : [];
  if (missing) throw new InvalidTransactionError(`The transaction lacks the signature of ${toHex(missing)}.`);
  const data = given instanceof TransactionBuilder ? given.encode() : given;
  const transaction = decodeTransaction(data);
  if (transaction.chainRid !== client.chainRid) {
    throw new InvalidTransactionError(`The transaction is for another chain, ${transaction.chainRid}.`);
  }
  const version = await client.hashVersion(options);
  const rid = transactionRid(transaction, version);
  // A node would only say that a signature is invalid.
  if (given instanceof TransactionBuilder && transactionRid(transaction, given.hashVersion) !== rid) {
    throw new InvalidTransactionError(
      `The chain uses hash version ${version}. Build the transaction for that.`,
    );
  }

  const posted = await client.post(data, options).catch((error) => {
    // An error here would invite a second payment, though the first may have arrived.
    if (error instanceof NodeError && mayHaveBeenProcessed(error)) return undefined;
    throw error;
  });
  if (posted) options.onSent?.({ rid, node: posted.node });
  return { rid, data, ...(await client.waitFor(rid, { ...polling, node: posted?.node })) };
}

/** A transaction of these operations and a `nop`, signed by all of the providers. */
export async function signUnique(
  builder: TransactionBuilder,
  operations: OperationInput | OperationInput[],
  signers: SignatureProvider | SignatureProvider[],
): Promise<TransactionBuilder> {
  const providers = [signers].flat();
  for (const { name, args = [] } of [operations].flat()) builder.addOperation(name, ...args);
  return builder
    .addNop()
    .addSigners(...providers.map(({ publicKey }) => publicKey))
    .sign(...providers);
}
