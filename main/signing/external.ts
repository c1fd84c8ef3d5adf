import { fromHex, toHex } from '../../shared/bytes.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { SignerId } from '../../shared/ids.ts';
import { spelledOut } from '../../shared/text.ts';
import { type Chain, tokensIfAny, tokensOf } from '../chain.ts';
import { isPublicKey, verifySignature } from '../postchain/signature.ts';
import { InvalidTransactionError, type Transaction, transactionRid } from '../postchain/transaction.ts';
import { deadlineOf } from '../review/review.ts';
import type { OpenSlots } from '../tokens/plan.ts';
import { type Draft, purposeOf, signedOnlyBy, UNSIGNED } from './draft.ts';
import { checkSignerCount } from './signer-limit.ts';
import { groupOf, signersOf, variantsOn } from './variants.ts';

const NO_SLOTS: OpenSlots = { messages: [], counters: [], otherAccounts: [], warnings: [] };
const NOT_IN_A_NAME = /[^!-~]/gu;

/** It can no longer land, so a signature on it is of no use. */
export class SpentTransactionError extends LatchkeyError {
  override name = 'SpentTransactionError';
}

/**
 * A draft of a transaction that someone else put together, to be signed by those of its signers that are
 * `held`. Its id is worked out in the chain's own hash version, and each signature that it brings is checked.
 */
export async function adoptDraft(
  chain: Chain,
  transaction: Transaction,
  { held, firstCounter }: { held: ReadonlySet<SignerId>; firstCounter?: number | undefined },
): Promise<Draft> {
  const { signatures: _, ...body } = transaction;
  if (body.chainRid !== chain.rid)
    throw new InvalidTransactionError(`It is for another chain, ${body.chainRid}.`);
  checkForm(transaction);
  const { hashVersion } = chain.facts;
  const txRid = transactionRid(body, hashVersion);
  const signatures = keySignatures(transaction);
  const forged = body.signers.find((signer, i) => {
    const signature = signatures[i];
    return signature?.length && !verifySignature(signature, fromHex(txRid), signer);
  });
  if (forged) {
    throw new InvalidTransactionError(
      `The signature of ${toHex(forged)} does not fit it. It was altered after signing, or signed under another hash version than the chain's.`,
    );
  }

  const [last, landed] = await Promise.all([chain.client.lastBlock(), chain.client.transactionInfo(txRid)]);
  if (landed)
    throw new SpentTransactionError(`It has been sent already, and is in block ${landed.blockHeight}.`);
  if (last.timestamp > (deadlineOf(body.operations) ?? Number.POSITIVE_INFINITY)) {
    throw new SpentTransactionError('Its deadline has passed. Ask for a new one.');
  }

  const slots =
    (await tokensIfAny(chain)?.openSlots(body.operations, { held, hashVersion, firstCounter })) ?? NO_SLOTS;
  if (slots.messages.length > 0 && signatures.some(({ length }) => length > 0)) {
    throw new InvalidTransactionError(
      'A key signed it before its EVM signers had. Their signatures change what the keys sign, so it must be made anew.',
    );
  }
  const unsigned = body.signers.filter((_, i) => signatures[i] === UNSIGNED);
  const draft: Draft = {
    ...slots,
    chain,
    height: last.height,
    body,
    purpose: purposeOf(body.operations),
    signatures,
    signers: unsigned.map((signer) => SignerId.parse(signer)),
    awaited: [],
  };
  if (!groupOf(body)) return signedOnlyBy(draft, held);

  const colleagues = signersOf(body).slice(1);
  const awaitsColleagues = colleagues.some((signer) => draft.signers.includes(signer));
  return signedOnlyBy(
    { ...draft, variants: await variantsOn(chain, body) },
    awaitsColleagues ? new Set(colleagues).intersection(held) : held,
  );
}

/** One for each signer. chr leaves an unsigned slot empty, and @chromia/ft4 fills it with zeros. */
export function keySignatures({ signers, signatures }: Transaction): Uint8Array[] {
  return signers.map((_, slot) => (signatures[slot]?.some(Boolean) ? signatures[slot] : UNSIGNED));
}

/** What can be told without a chain. */
export function checkForm(transaction: Transaction): void {
  checkSignerCount(transaction);
  const { operations, signers, signatures } = transaction;
  const refuse = (fault: string) => {
    throw new InvalidTransactionError(fault);
  };
  if (operations.every(({ name }) => name === 'nop' || name === 'timeb')) refuse('It does nothing.');
  if (operations.filter(({ name }) => name === 'timeb').length > 1) refuse('It has more than one deadline.');
  if (!signers.every(isPublicKey)) refuse('One of its signers is not a public key.');
  if (new Set(signers.map(toHex)).size < signers.length) refuse('It lists a signer twice.');
  if (signatures.length > signers.length) refuse('It has more signatures than signers.');

  const odd = operations.find(({ name }) => name.search(NOT_IN_A_NAME) !== -1)?.name.slice(0, 100);
  const spelled = odd?.replace(NOT_IN_A_NAME, spelledOut);
  if (spelled) refuse(`The name of one of its operations has hidden or look-alike characters: ${spelled}.`);
}

/** How many uses of its EVM descriptor must land before a transaction can. */
export async function usesAhead(chain: Chain, [first]: Draft['counters']): Promise<number> {
  if (!first) return 0;
  const present = await tokensOf(chain).counter(first.account, first.descriptor);
  return Math.max(first.counter - (present ?? 0), 0);
}
