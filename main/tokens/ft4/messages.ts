import * as z from 'zod';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import type { Descriptor } from '../../../shared/descriptors.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import { truncated, withoutLinks } from '../../../shared/text.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { type HashVersion, hashPair, merkleHash, Prefix } from '../../postchain/merkle.ts';
import type { Operation } from '../../postchain/transaction.ts';
import type { CounterUse, DescriptorRef } from '../plan.ts';
import { newAccountId } from './descriptor.ts';

/** The nonce at the end is all that ties an EVM signature to its operation. */
const TEMPLATE_START = 'Blockchain:\n{blockchain_rid}\n\n';
const TEMPLATE_END = '\n\nNonce: {nonce}';
/** How the library begins where a dapp has given no message. The rest only repeats the arguments. */
export const DEFAULT_WORDS = 'Please sign the message to call\noperation:';
/** So that a node's words cannot push the arguments out of sight. */
const MAX_WORDS = { lines: 10, length: 600 };

/** It is signed, so it cannot be cut. One that lists a whole transaction's arguments is far shorter. */
export const MAX_MESSAGE_LENGTH = 100_000;
const messageReply = z.string().max(MAX_MESSAGE_LENGTH);

export class SuspectMessageError extends LatchkeyError {
  override name = 'SuspectMessageError';

  constructor(text: string) {
    super(
      'The node offered a message to sign that does not match this request. Nothing was signed. Try another node.',
      {
        nodeWords: text,
      },
    );
  }
}

export type AuthUse = Omit<CounterUse, 'operation'>;

/** The text by which an EVM signer authorises an operation. Dapps word its middle, so the chain is asked. */
export async function authMessage(
  client: ChainClient,
  operation: Operation,
  use: AuthUse,
  version: HashVersion,
) {
  return withAccount(await accountlessMessage(client, operation, use.counter, version), use);
}

/** The same with the places for an account and a descriptor, if it has any, still open. */
export async function accountlessMessage(
  client: ChainClient,
  operation: Operation,
  counter: number,
  version: HashVersion,
) {
  const nonce = noncesOf(client.chainRid, operation, version)(counter);
  return (await readTemplate(client, operation)).replaceAll('{nonce}', nonce);
}

/** The hash of `[chain, name, args, counter]` for each counter. The arguments may be large, so they are hashed once. */
export function noncesOf(chainRid: ChainRid, { name, args }: Operation, version: HashVersion) {
  const left = hashPair(Prefix.inner, merkleHash(fromHex(chainRid), version), merkleHash(name, version));
  const ofArgs = merkleHash(args, version);
  return (counter: number) =>
    toHex(hashPair(Prefix.array, left, hashPair(Prefix.inner, ofArgs, merkleHash(counter, version))));
}

/** The middle of that text, made safe to show. Null where the dapp has no words of its own for the operation. */
export async function readChainWords(client: ChainClient, operation: Operation, by: DescriptorRef) {
  const template = await readTemplate(client, operation);
  const middle = template.slice(template.indexOf('\n\n') + 2, -TEMPLATE_END.length);
  if (middle.startsWith(DEFAULT_WORDS)) return null;
  const lines = withAccount(middle, by)
    .split('\n')
    .map((line) => line.replaceAll('\t', ' ').trim())
    .filter(Boolean);
  const shown = lines.length > MAX_WORDS.lines ? [...lines.slice(0, MAX_WORDS.lines), '…'] : lines;
  return truncated(withoutLinks(shown.join('\n')), MAX_WORDS.length) || null;
}

/** With the chain's RID filled in. */
async function readTemplate(client: ChainClient, { name, args }: Operation): Promise<string> {
  const template = await client.query(
    'ft4.get_auth_message_template',
    { op_name: name, op_args: args },
    { shape: messageReply },
  );
  if (template.startsWith(TEMPLATE_START) && template.endsWith(TEMPLATE_END))
    return template.replaceAll('{blockchain_rid}', client.chainRid);
  throw new SuspectMessageError(template);
}

function withAccount(text: string, { account, descriptor }: DescriptorRef): string {
  return text.replaceAll('{account_id}', account).replaceAll('{auth_descriptor_id}', descriptor);
}

export interface Registration {
  strategy: Operation;
  register: Operation;
  /** The main descriptor, then perhaps a login's. */
  descriptors: [Descriptor, ...Descriptor[]];
}

/** This text has no nonce: what it lists is all that is consented to, so every value in it is checked. */
export async function registrationMessage(
  client: ChainClient,
  { strategy, register, descriptors }: Registration,
) {
  const args = {
    strategy_operation: [strategy.name, strategy.args],
    register_account_operation: [register.name, register.args],
  };
  const text = await client.query('ft4.get_register_account_message', args, { shape: messageReply });

  const hex = (id: string) => `0x${id.toLowerCase()}`;
  const expected = [
    hex(client.chainRid),
    hex(newAccountId(descriptors[0])),
    ...descriptors.flatMap(({ kind, signers, required, flags }) => [
      ...signers.map(hex),
      ...(kind === 'multi' ? [`signatures: ${required}`] : []),
      `[${flags.join(', ')}]`,
    ]),
  ];
  const found = text.match(/0x[0-9a-f]+|signatures: \d+|^\[.*\]$/gim) ?? [];
  const matches =
    text.startsWith(`Blockchain: ${hex(client.chainRid)}\n`) &&
    text.includes(`\n${register.name}\n`) &&
    found.join('\n') === expected.join('\n');
  if (!matches) throw new SuspectMessageError(text);
  return text;
}
