import { fromHex, toHex } from '../../../shared/bytes.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { TxRid } from '../../../shared/ids.ts';
import { decodeGtv, InvalidGtvError } from '../../postchain/gtv/decode.ts';
import type { Gtv } from '../../postchain/gtv/value.ts';
import { formatLiteral } from '../../postchain/literal/format.ts';
import type { HashVersion } from '../../postchain/merkle.ts';
import { verifySignature } from '../../postchain/signature.ts';
import {
  type Operation,
  type Transaction,
  transactionFromGtv,
  transactionHash,
  transactionRid,
} from '../../postchain/transaction.ts';
import { at, ensure, fail, withErrorContext } from '../dapp/errors.ts';
import type { Context, OperationDefinition } from '../dapp/module.ts';
import { kindOf } from '../dapp/types.ts';
import { checkProofs, ICCF_PROOF } from '../network/iccf.ts';
import { type ChainDefinition, ICCF, type NodeContext } from './definition.ts';
import { refuse } from './http-error.ts';
import { standardOperations } from './standard-operations.ts';

const DEFAULT_MAX_SIZE = 1024 * 1024;
const POINT_ENCODINGS = [2, 3, 4, 6, 7];
const PROOF: Pick<OperationDefinition, 'prepare'> = { prepare: () => () => {} };

/** A transaction that has passed the checks on posting. Only running it shows whether the dapp takes it. */
export interface ValidatedTransaction {
  rid: TxRid;
  hash: Uint8Array;
  data: Uint8Array;
  signers: Uint8Array[];
  /** An operation whose name begins with `__` is the node's to add. */
  isSpecial: boolean;
  run(context: Context): void;
}

export function validateTransaction(
  data: Uint8Array,
  chain: ChainDefinition,
  version: HashVersion,
  network: NodeContext,
): ValidatedTransaction {
  const maxSize = chain.configuration.gtx.max_transaction_size ?? DEFAULT_MAX_SIZE;
  ensure(data.length <= maxSize, `Transaction size exceeds max transaction size ${maxSize} bytes`);
  const transaction = decode(data);
  const { chainRid, operations, signers, signatures } = transaction;
  ensure(
    chainRid === chain.rid,
    `Transaction has wrong blockchainRID: Should be: ${chain.rid}, but was: ${chainRid} `,
  );
  ensure(
    signers.length === signatures.length,
    `Expected ${signers.length} signatures, found ${signatures.length}`,
  );
  for (const [first = 0] of signers) {
    ensure(POINT_ENCODINGS.includes(first), `Invalid point encoding 0x${first.toString(16)}`);
  }
  const calls = operations.map((operation) => ({
    operation,
    definition: definitionOf(operation.name, chain),
  }));

  const rid = transactionRid(transaction, version);
  const txRid = fromHex(rid);
  const steps = withErrorContext(`Transaction ${rid} is not correct`, () => {
    signers.forEach((signer, i) => {
      // A node ignores whatever follows r and s, such as a recovery byte.
      const isValid = verifySignature(at(signatures, i).subarray(0, 64), txRid, signer);
      ensure(isValid, `Signature by ${toHex(signer)} is not valid`);
    });
    const proofs = calls.filter(({ definition }) => definition === PROOF).map(({ operation }) => operation);
    checkOperationMix(transaction, proofs);
    checkProofs(proofs, network);
    return calls.map(({ operation, definition }) => ({ operation, run: definition.prepare(operation.args) }));
  });
  const run = (context: Context) => {
    for (const [index, { operation, run }] of steps.entries()) {
      run({ ...context, txRid, signers, operations, operation, index });
    }
  };
  const isSpecial = operations.some(({ name }) => name.startsWith('__'));
  return { rid, hash: transactionHash(transaction, version), data, signers, isSpecial, run };
}

function definitionOf(name: string, { modules, configuration }: ChainDefinition) {
  const own = modules.find((module) => module.operations.has(name))?.operations;
  if (!own && name === ICCF_PROOF && configuration.gtx.modules.includes(ICCF)) return PROOF;
  return (own ?? standardOperations).get(name) ?? fail(`Unknown operation: ${name}`);
}

function checkOperationMix({ operations }: Transaction, proofs: Operation[]): void {
  for (const standard of standardOperations.keys()) {
    const uses = operations.filter(({ name }) => name === standard);
    ensure(uses.length <= 1, `contains more than one '${standard}'`);
  }
  ensure(
    operations.some((operation) => !standardOperations.has(operation.name) && !proofs.includes(operation)),
    'contains no normal operation',
  );
}

function decode(data: Uint8Array): Transaction {
  try {
    const value = decodeGtv(data);
    checkShape(value);
    return transactionFromGtv(value);
  } catch (error) {
    if (!(error instanceof LatchkeyError)) throw error;
    if (!(error instanceof InvalidGtvError)) return fail(error.message);
    // A node takes what does not even begin as GTV for a fault of its own.
    return error.offset === 0
      ? refuse(500, error.message)
      : fail('Transaction is not encoded with valid encoding.');
  }
}

function checkShape(value: Gtv): void {
  const [body, signatures] = Array.isArray(value) ? value : [];
  ensure(Array.isArray(body), 'First element must be an array');
  for (const signature of Array.isArray(signatures) ? signatures : []) {
    if (signature instanceof Uint8Array) continue;
    fail(
      `Type error: byte array expected, found ${kindOf(signature)} with value ${formatLiteral(signature)}`,
    );
  }
}
