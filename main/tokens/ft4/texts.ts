import { fromHex } from '../../../shared/bytes.ts';
import type { AccessChange } from '../../../shared/contract/access.ts';
import { type Descriptor, soleOwner } from '../../../shared/descriptors.ts';
import { AccountId, ChainRid, DescriptorId, SignerId } from '../../../shared/ids.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { QueryFailedError } from '../../postchain/errors.ts';
import type { Operation } from '../../postchain/transaction.ts';
import type { Tokens } from '../tokens.ts';
import { changeOperation } from './access.ts';
import { accountlessMessage } from './messages.ts';
import { RECALL } from './operations.ts';

const OPERATION_FRAME = /^Blockchain:\n([0-9A-F]{64})\n\n(.*)\n\nNonce: ([0-9A-F]{64})$/s;
const REGISTRATION_FRAME = /^Blockchain: 0x([0-9a-f]{64})\n/;
/** The start of either frame, a chain named in that way further on, or FT4's last line, in old versions with a bare counter. */
const TRACES = [
  /^\W*Blockchain:/i,
  /Blockchain:\s*(?:0x)?[0-9a-f]{64}/i,
  /\n\nNonce: (?:[0-9A-F]{64}|\d{1,9})$/,
];
/** Before FT4 had strategies, its dapps and the token bridge opened an account, with a second key, on a text like this. */
const EARLY_REGISTRATION = /Create account for EVM wallet|Disposable key:/i;
/** Contracts on EVM chains take a signed hash as an order, and one can be searched for that reads as text. */
const HASH_BYTES = 32;
const HASH_IN_HEX = /^(?:0x)?[0-9a-f]{64}$/i;
/** Some take packed numbers instead, whose zeros are valid UTF-8. */
const CONTROL_CHARACTER = /[^\P{Cc}\t\n\r]/u;

const ACCESS_WORDS = /auth[ _]descriptor/i;
/** A text names a few ids, and each costs a query. */
const MAX_IDS = 4;

/** A text that someone asks an EVM key to sign, by what a chain could make of it. */
export type EvmText = { text: string } & (
  | { kind: 'operation'; chainRid: ChainRid; body: string; nonce: string }
  | { kind: 'registration'; chainRid: ChainRid }
  /** No review can be made of it, yet some chain may take it as an order. */
  | { kind: 'disguised'; reason: string }
  | { kind: 'plain' }
);
export type OperationText = Extract<EvmText, { kind: 'operation' }>;

/**
 * FT4 never reads a signed text. It builds its own, and checks the signature against that. A dapp words the middle, but
 * the library begins every text with "Blockchain:". So no FT4 chain takes a signature of a text that is `plain` here.
 */
export function readEvmText(text: string): EvmText {
  const [, rid, body = '', nonce = ''] = OPERATION_FRAME.exec(text) ?? [];
  if (rid) return { kind: 'operation', text, chainRid: ChainRid.parse(rid), body, nonce };
  const [, opensOn] = REGISTRATION_FRAME.exec(text) ?? [];
  if (opensOn) return { kind: 'registration', text, chainRid: ChainRid.parse(opensOn) };
  const reason = whyNotPlain(text);
  return reason ? { kind: 'disguised', text, reason } : { kind: 'plain', text };
}

function whyNotPlain(text: string): string | undefined {
  if (TRACES.some((trace) => trace.test(text))) return 'has a part of FT4’s frame';
  if (EARLY_REGISTRATION.test(text)) return 'has the words with which older dapps add a key to a new account';
  if (Buffer.byteLength(text) === HASH_BYTES) return 'has exactly 32 bytes and may be a hash';
  if (HASH_IN_HEX.test(text)) return 'may be a hash';
  return CONTROL_CHARACTER.test(text) ? 'has control characters and may be packed data' : undefined;
}

/** FT4 fills in an account's id as bare upper-case hex. Other values may look the same. */
export function idsIn({ body }: OperationText): AccountId[] {
  return [...new Set(body.match(/\b[0-9A-F]{64}\b/g))].slice(0, MAX_IDS).map((id) => AccountId.parse(id));
}

/** What a text in FT4's own wording may stand for. Only its nonce can tell whether it does. */
export async function guessOperations({ body }: OperationText, { catalogue }: Tokens): Promise<Operation[]> {
  const ids = [...body.matchAll(/\b0x((?:[0-9a-f]{2})+)\b/g)].slice(-2).map(([, hex = '']) => fromHex(hex));
  const [, verb, digits = '0', assetName] = /^to (transfer|burn) (\d[\d.]{0,160}) (.*)$/m.exec(body) ?? [];
  // An amount is written with all its decimals.
  const amount = BigInt(digits.replaceAll('.', ''));
  if (verb === 'transfer') return [{ name: 'ft4.transfer', args: [...ids.toReversed(), amount] }];
  if (verb === 'burn') {
    const assets = (await catalogue?.all())?.filter(({ name }) => name === assetName) ?? [];
    return assets.map(({ id }) => ({ name: 'ft4.burn', args: [fromHex(id), amount] }));
  }
  const [, withoutArguments] = /\noperation:\n- (\S+)$/.exec(body) ?? [];
  if (withoutArguments) return [{ name: withoutArguments, args: [] }];
  const index = Number(/with op index (\d{1,9})$/.exec(body)?.[1] ?? 0);
  return [
    { name: 'ft4.delete_auth_descriptor', args: ids },
    { name: 'ft4.delete_auth_descriptors_for_signer', args: ids },
    { name: 'ft4.delete_all_auth_descriptors_except_main', args: [] },
    { name: RECALL, args: [...ids, index] },
    { name: 'ft4.renew_subscription', args: [null] },
  ];
}

/**
 * Whether a text may change who can act for an account. A dapp can reword those operations, so the chain is asked for
 * its text of each, twice with different arguments. Arguments can add words to what the two share, but take none away.
 */
export async function mayChangeAccess(client: ChainClient, { body }: OperationText): Promise<boolean> {
  if (ACCESS_WORDS.test(body)) return true;
  const given = wordsOf(`Blockchain Nonce ${body}`);
  const wordings = sampleChanges().map(async (pair) => {
    try {
      const texts = await Promise.all(
        pair.map((each) => accountlessMessage(client, changeOperation(each), 0, 2)),
      );
      return texts
        .map(wordsOf)
        .reduce((shared, words) => shared.intersection(words))
        .isSubsetOf(given);
    } catch (error) {
      if (error instanceof QueryFailedError) return false;
      throw error;
    }
  });
  return (await Promise.all(wordings)).includes(true);
}

function wordsOf(text: string): Set<string> {
  return new Set(text.replace(/\{\w+\}|(?:0x)?[0-9a-f]{40,}/gi, ' ').match(/\p{L}+/gu));
}

function sampleChanges(): AccessChange[][] {
  const [one, other] = [SignerId.parse('1'.repeat(40)), SignerId.parse('2'.repeat(40))];
  const descriptors: Descriptor[] = [
    soleOwner(one),
    {
      kind: 'multi',
      signers: [one, other],
      required: 2,
      flags: [],
      rules: [{ operator: 'lt', variable: 'op_count', value: 2n }],
    },
  ];
  return [
    descriptors.map((descriptor) => ({ kind: 'add', descriptor })),
    descriptors.map((descriptor) => ({ kind: 'replaceMain', descriptor })),
    [{ kind: 'remove', id: DescriptorId.parse('1'.repeat(64)) }],
    [{ kind: 'removeSigner', signer: one }],
    [{ kind: 'removeOthers' }],
  ];
}
