import { equalBytes, fromHex, toHex } from '../../../shared/bytes.ts';
import { signerKind } from '../../../shared/ids.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { type EvmSignature, recoverEvmSigner } from '../../postchain/evm.ts';
import { encodeGtv } from '../../postchain/gtv/encode.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import { ABORT_EARLY } from '../../postchain/shapes.ts';
import type { Operation } from '../../postchain/transaction.ts';
import { decodeIfAble } from '../signed-by.ts';
import type { EvmAuthorisation, Tokens } from '../tokens.ts';
import { findEntry } from './history.ts';
import { authMessage } from './messages.ts';
import { FT4_ARGUMENTS } from './operations.ts';
import { descriptorArguments } from './strategies.ts';

/** How many of a chain's newest transactions are searched. */
const SEARCHED = 50;

/**
 * An equal operation proves nothing, since it may be another payment of the same amount. It must come with a
 * signature that was made for this very counter: one that is known here, or a co-signer's that fits the message.
 */
export async function findCarrier(
  client: ChainClient,
  tokens: Tokens,
  { operations, use, hashVersion }: EvmAuthorisation,
  height: number,
) {
  const [auth, authorised] = operations.slice(use.operation);
  if (!auth || !authorised) return null;

  function signaturesIn({ name, args }: Operation): EvmSignature[] {
    const [account, descriptor, slots] =
      (name === 'ft4.evm_auth' && FT4_ARGUMENTS[name].safeParse(args, ABORT_EARLY).data) || [];
    const isSame = account === use.account && descriptor === use.descriptor;
    return isSame && slots ? slots.filter((slot) => slot !== null) : [];
  }
  const encode = ({ name, args }: Operation) => encodeGtv([name, args]);
  const known = signaturesIn(auth).map(([r]) => toHex(r));

  const carries = async (landed: Operation[]): Promise<boolean> => {
    const signatures = landed.flatMap((operation, i) => {
      const [given, next] = [signaturesIn(operation), landed[i + 1]];
      return given.length > 0 && next && equalBytes(encode(next), encode(authorised)) ? given : [];
    });
    if (signatures.length === 0) return false;
    if (signatures.some(([r]) => known.includes(toHex(r)))) return true;

    const [text, descriptors] = await Promise.all([
      authMessage(client, authorised, use, hashVersion),
      tokens.descriptors(use.account),
    ]);
    const found = signatures.flatMap((each) => recoverEvmSigner(text, each) ?? []).map(toHex);
    const signers = descriptors.find(({ id }) => id === use.descriptor)?.signers ?? [];
    return signers.some((signer) => found.includes(signer));
  };

  const entry = await findEntry(client, use.account, height, carries);
  if (entry || authorised.name === 'ft4.transfer') return entry;
  // What moves no tokens is in no history. A new key signs the transaction that adds it, which narrows the search.
  const [added] = descriptorArguments(authorised)
    .flatMap(({ signers }) => signers)
    .filter((signer) => signerKind(signer) === 'chromia');
  const newest = await client
    .transactions({ limit: SEARCHED, ...(added && { signer: fromHex(added) }) })
    .catch(ignoreNodeError);
  for (const { rid: txRid, blockHeight, timestamp, data } of newest ?? []) {
    const operations = (blockHeight > height && decodeIfAble(data)?.operations) || [];
    if (await carries(operations)) return { txRid, height: blockHeight, timestamp, operations };
  }
  return null;
}
