import { expect } from 'vitest';
import { signEvmMessage } from '../../main/postchain/evm.ts';
import { merkleHash } from '../../main/postchain/merkle.ts';
import { signDigest } from '../../main/postchain/signature.ts';
import { encodeTransaction, transactionRid } from '../../main/postchain/transaction.ts';
import { Authoriser } from '../../main/tokens/ft4/authorise.ts';
import { descriptorArgument } from '../../main/tokens/ft4/descriptor.ts';
import { fromHex, toHex } from '../../shared/bytes.ts';
import { recordedKeys } from './recordings.ts';

const AUTH = /^ft4\.(ft|evm)_auth$/;

function privateKeyOf(signer) {
  const { privKey } = Object.values(recordedKeys).find((key) =>
    [key.pubKey, key.evmAddress].includes(signer.toLowerCase()),
  );
  return fromHex(privKey);
}

/** For comparing what the wallet plans with what a recorded chain confirmed. */
export function plansOn(chain) {
  const { hashVersion } = chain;
  const confirmed = chain.transactions.filter(({ confirmed }) => confirmed);
  const contextOf = (held) => ({ held: new Set(held), hashVersion, moment: { time: 0, height: 0 } });

  /** Signs a plan, with the recorded transaction's `timeb` and `nop` around it, and compares the bytes. */
  function expectAsRecorded(plan, recorded) {
    const planned = structuredClone(plan.operations);
    for (const { signer, text, operation, slot } of plan.messages) {
      planned[operation].args.at(-1)[slot] = signEvmMessage(text, privateKeyOf(signer));
    }
    const named = (wanted) => recorded.operations.filter(({ name }) => name === wanted);
    const operations = [...named('timeb'), ...planned, ...named('nop')];
    const body = { chainRid: chain.rid, operations, signers: plan.signers.map(fromHex) };
    const digest = fromHex(transactionRid(body, hashVersion));
    const signatures = plan.signers.map((signer) => signDigest(digest, privateKeyOf(signer)));
    expect(operations).toEqual(recorded.operations);
    expect(toHex(encodeTransaction({ ...body, signatures }))).toBe(toHex(recorded.bytes));
  }

  /**
   * The chain just before a recorded transaction. Few steps asked for descriptors and counters, so both
   * come from the transactions that were confirmed until then. The wallet holds the keys that signed.
   */
  function before(recorded, assumed = {}) {
    const earlier = chain.transactions
      .slice(0, chain.transactions.indexOf(recorded))
      .filter((t) => t.confirmed);
    const operations = earlier.flatMap(({ operations }) => operations);
    const [account, id, slots] = recorded.operations.find(({ name }) => AUTH.test(name)).args;
    const given = operations
      .flatMap(({ args }) => args)
      .find((arg) => toHex(merkleHash(arg, hashVersion)) === toHex(id));
    const uses = operations.filter(
      ({ name, args }) => AUTH.test(name) && toHex(args[1]) === toHex(id),
    ).length;
    const node = chain.tokensAt(recorded.step, {
      'ft4.get_account_auth_descriptors': () => [{ id, args: given[1], rules: given[2] }],
      'ft4.get_auth_descriptor_counter': () => uses,
      ...assumed,
    });
    const evmSigners = descriptorArgument.parse(given).signers.filter((_, slot) => slots?.[slot]);
    const context = contextOf([...recorded.signers.map(toHex), ...evmSigners]);
    return {
      ...node,
      account: toHex(account),
      context,
      authoriser: new Authoriser(node.client, node.tokens, context),
    };
  }

  return { confirmed, contextOf, expectAsRecorded, before };
}
