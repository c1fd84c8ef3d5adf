import { fromHex } from '../../shared/bytes.ts';
import type { SignerId, TxRid } from '../../shared/ids.ts';
import { encodeTransaction, transactionRid } from '../postchain/transaction.ts';
import type { Signer } from '../vault/signer.ts';
import type { Draft } from './draft.ts';

export interface Signed {
  txRid: TxRid;
  bytes: Uint8Array;
}

/** EVM signatures are part of the body, so they come before the keys sign it. */
export async function signDraft(draft: Draft, signerFor: (id: SignerId) => Promise<Signer>): Promise<Signed> {
  const operations = [...draft.body.operations];
  for (const { signer: id, text, operation: index, slot } of draft.messages) {
    const signer = await signerFor(id);
    const operation = operations[index];
    const slots = operation?.args.at(-1);
    if (signer.kind !== 'evm' || !operation || !Array.isArray(slots)) throw new Error('No such EVM slot.');
    const filled = slots.with(slot, await signer.signMessage(text));
    operations[index] = { ...operation, args: operation.args.with(-1, filled) };
  }

  const body = { ...draft.body, operations };
  const txRid = transactionRid(body, draft.chain.facts.hashVersion);
  const signatures: Uint8Array[] = [];
  for (const id of draft.signers) {
    const signer = await signerFor(id);
    if (signer.kind !== 'chromia') throw new Error('Only a Chromia key signs a transaction.');
    signatures.push(await signer.signDigest(fromHex(txRid)));
  }
  return { txRid, bytes: encodeTransaction({ ...body, signatures }) };
}
