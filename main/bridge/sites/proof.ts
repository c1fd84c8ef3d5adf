import { fromHex } from '../../../shared/bytes.ts';
import type { AccountId, SignerId } from '../../../shared/ids.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { QueryFailedError } from '../../postchain/errors.ts';
import { isOnlyReading } from '../../postchain/readings.ts';
import { readStructure } from '../../postchain/structure.ts';
import type { Operation } from '../../postchain/transaction.ts';
import { findOperation, unaskedChain } from '../../review/known-operations.ts';
import type { Draft } from '../../signing/draft.ts';
import { adoptDraft } from '../../signing/external.ts';
import { DEFAULT_WORDS, noncesOf } from '../../tokens/ft4/messages.ts';
import { joiningSigners } from '../../tokens/ft4/operations.ts';
import { readConsentOperations } from '../../tokens/ft4/settings.ts';
import { type EvmText, guessOperations, idsIn, type OperationText } from '../../tokens/ft4/texts.ts';
import type { AccountDescriptor } from '../../tokens/tokens.ts';
import type { Hints } from './hints.ts';

/** How many operations of one key may come before this one in a page's transaction. */
const MAX_COUNTERS_AHEAD = 20;

export type ChainText = Extract<EvmText, { kind: 'operation' | 'registration' }>;

/** Operations that the text may be for, with an empty slot for its signature. */
interface Candidate {
  operations: Operation[];
  counter?: number;
}

/** A descriptor that names the address, with the counter at which the chain has it. */
interface Authority {
  account: AccountId;
  descriptor: AccountDescriptor;
  counter: number;
}

/**
 * The draft for which the wallet itself builds exactly this text, from its own nodes' template. Null if there is none.
 * So nothing that a page says is believed: a hint only tells the wallet what to try.
 */
export async function proveText(
  chain: Chain,
  asked: ChainText,
  address: SignerId,
  hints: Hints,
): Promise<Draft | null> {
  const candidates =
    asked.kind === 'operation'
      ? candidatesFor(chain, asked, address, hints.operations)
      : hints.registrations.map((opening): Candidate => ({ operations: [consentOf(address), ...opening] }));
  for await (const { operations, counter } of candidates) {
    const transaction = { chainRid: chain.rid, operations, signers: [], signatures: [] };
    const draft = await adoptDraft(chain, transaction, {
      held: new Set([address]),
      firstCounter: counter,
    }).catch((error: unknown) => {
      // The chain has no text for such arguments.
      if (error instanceof QueryFailedError) return null;
      throw error;
    });
    if (draft?.messages.length === 1 && draft.messages[0]?.text === asked.text) return draft;
  }
  return null;
}

/** Whether a hint would fit under the hash version that the chain does not use, as with a dapp's old library. */
export async function fitsOtherHashVersion(
  chain: Chain,
  { nonce }: OperationText,
  address: SignerId,
  hints: Hints,
) {
  const other = chain.facts.hashVersion === 1 ? 2 : 1;
  const authorities = await authoritiesOf(chain, address);
  return hints.operations
    .map((each) => noncesOf(chain.rid, each, other))
    .some((nonceAt) => authorities.some(({ counter }) => nonceAt(counter) === nonce));
}

/** The nonce says which operation and counter are meant. The text names neither the descriptor nor, always, the account. */
async function* candidatesFor(
  chain: Chain,
  asked: OperationText,
  address: SignerId,
  hinted: Operation[],
): AsyncIterable<Candidate> {
  const authorities = await authoritiesOf(chain, address);
  const ahead = Array.from({ length: MAX_COUNTERS_AHEAD + 1 }, (_, i) => i);
  const counters = new Set([...ahead.flatMap((i) => authorities.map(({ counter }) => counter + i)), 0]);

  for await (const operation of hintedThenGuessed(chain, asked, address, hinted)) {
    const nonceAt = noncesOf(chain.rid, operation, chain.facts.hashVersion);
    const counter = [...counters].find((each) => nonceAt(each) === asked.nonce);
    if (counter === undefined || !(await isUnambiguous(chain, asked, operation))) continue;
    const by = ({ account, descriptor: { id, signers } }: Authority): Candidate => ({
      operations: [
        { name: 'ft4.evm_auth', args: [fromHex(account), fromHex(id), signers.map(() => null)] },
        operation,
      ],
      counter,
    });
    const isNamed = ({ account }: Authority) => Number(asked.body.includes(account));
    // The nearest to its turn comes first, and of those the one with the most rights.
    const likeliest = authorities.toSorted(
      (a, b) =>
        isNamed(b) - isNamed(a) ||
        b.counter - a.counter ||
        b.descriptor.flags.length - a.descriptor.flags.length,
    );
    // At counter 0 one text both authorises and consents, and is reviewed as the stronger.
    yield* likeliest.filter((each) => each.counter <= counter).map(by);
    if (counter === 0) yield* consentsTo(chain, asked, address, operation);
    // These are stale, and drafting one says so.
    yield* likeliest.filter((each) => each.counter > counter).map(by);
  }
}

async function* hintedThenGuessed(
  chain: Chain,
  asked: OperationText,
  address: SignerId,
  hinted: Operation[],
) {
  yield* hinted;
  yield* await guessOperations(asked, tokensOf(chain));
  // Such as the token bridge's link, whose danger a page must not escape by keeping its hint back.
  for (const name of await readConsentOperations(chain.client)) yield { name, args: [fromHex(address)] };
}

/** Where the address only agrees, as to joining someone's account. Whoever authorises that signs elsewhere. */
async function* consentsTo(chain: Chain, asked: OperationText, address: SignerId, operation: Operation) {
  const joins = joiningSigners(operation).includes(address);
  if (!joins && !(await readConsentOperations(chain.client)).includes(operation.name)) return;
  for (const account of idsIn(asked)) {
    const descriptors = await tokensOf(chain).descriptors(account);
    const by = descriptors.find(({ id }) => asked.body.includes(id)) ?? descriptors[0];
    const auth = by && { name: 'ft4.ft_auth', args: [fromHex(account), fromHex(by.id)] };
    if (auth) yield { operations: [consentOf(address), auth, operation] };
  }
  if (!joins) yield { operations: [consentOf(address), operation] };
}

function consentOf(address: SignerId): Operation {
  return { name: 'ft4.evm_signatures', args: [[fromHex(address)], [null]] };
}

async function authoritiesOf(chain: Chain, address: SignerId): Promise<Authority[]> {
  const tokens = tokensOf(chain);
  const ofAccount = async (account: AccountId) => {
    const naming = (await tokens.descriptors(account)).filter(({ signers }) => signers.includes(address));
    return Promise.all(
      naming.map(async (descriptor) => ({
        account,
        descriptor,
        counter: (await tokens.counter(account, descriptor.id)) ?? 0,
      })),
    );
  };
  return (await Promise.all((await tokens.accountsOf(address)).map(ofAccount))).flat();
}

/**
 * Under hash version 1, arguments of different shapes can share a nonce. A known operation's record takes one shape,
 * and FT4's default text spells the shape out. For any other, the parameters' types must leave no choice.
 */
async function isUnambiguous(
  chain: Chain,
  { body }: OperationText,
  { name, args }: Operation,
): Promise<boolean> {
  if (
    chain.facts.hashVersion === 2 ||
    findOperation(name, unaskedChain(chain.rid)) ||
    body.startsWith(DEFAULT_WORDS)
  )
    return true;
  const { callables, structs } = await readStructure(chain.client);
  const declared = callables.find(({ kind, mount }) => kind === 'operation' && mount === name);
  return declared !== undefined && isOnlyReading(args, declared, structs);
}
