import * as z from 'zod';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import type { Validator } from '../../../shared/relays.ts';
import { merkleRoot, sha256 } from './merkle.ts';
import { bytesField, fixed64Field, integerField, message, messageField, withLength } from './protobuf.ts';

const PRECOMMIT = 2;
/** The flag of a vote for the block. The others stand for no vote, and for a vote against. */
export const VOTED_FOR_BLOCK = 2;

// A block's parts are kept as CometBFT's RPC writes them, so that a receipt can hold them unchanged.

export const Decimal = z.string().regex(/^\d{1,15}$/, 'must be a whole number');
const Hex = z.string().regex(/^(?:[0-9A-F]{2}){0,64}$/, 'must be hex');
const Time = z.iso.datetime();
const BlockId = z.object({ hash: Hex, parts: z.object({ total: z.uint32(), hash: Hex }) });
type BlockId = z.output<typeof BlockId>;

const Header = z.object({
  version: z.object({ block: Decimal, app: Decimal.optional() }),
  chain_id: z.string(),
  height: Decimal,
  time: Time,
  last_block_id: BlockId,
  last_commit_hash: Hex,
  data_hash: Hex,
  validators_hash: Hex,
  next_validators_hash: Hex,
  consensus_hash: Hex,
  app_hash: Hex,
  last_results_hash: Hex,
  evidence_hash: Hex,
  proposer_address: Hex,
});
export type Header = z.output<typeof Header>;

const Vote = z.object({
  block_id_flag: z.int(),
  validator_address: Hex,
  timestamp: Time,
  signature: z.base64().nullable(),
});
const Commit = z.object({ height: Decimal, round: z.int32(), block_id: BlockId, signatures: z.array(Vote) });

export const SignedHeader = z.object({ header: Header, commit: Commit });
export type SignedHeader = z.output<typeof SignedHeader>;

export const TxResult = z.object({
  code: z.uint32(),
  data: z.base64().nullable(),
  gas_wanted: Decimal,
  gas_used: Decimal,
});
export type TxResult = z.output<typeof TxResult>;

export function headerHash(header: Header): string {
  const hashes = [
    header.last_commit_hash,
    header.data_hash,
    header.validators_hash,
    header.next_validators_hash,
    header.consensus_hash,
    header.app_hash,
    header.last_results_hash,
    header.evidence_hash,
    header.proposer_address,
  ];
  return toHex(
    merkleRoot([
      message(integerField(1, header.version.block), integerField(2, header.version.app ?? 0)),
      bytesField(1, Buffer.from(header.chain_id)),
      integerField(1, header.height),
      timestamp(header.time),
      blockId(header.last_block_id),
      ...hashes.map((hash) => bytesField(1, fromHex(hash))),
    ]),
  );
}

/** What a validator signs to commit a block. Each signs a time of its own. */
export function voteBytes(
  chainId: string,
  { height, round, block_id }: Omit<SignedHeader['commit'], 'signatures'>,
  time: string,
): Uint8Array {
  return withLength(
    message(
      integerField(1, PRECOMMIT),
      fixed64Field(2, height),
      fixed64Field(3, round),
      messageField(4, blockId(block_id)),
      messageField(5, timestamp(time)),
      bytesField(6, Buffer.from(chainId)),
    ),
  );
}

export function validatorAddress({ key }: Validator): string {
  return toHex(sha256(fromHex(key)).subarray(0, 20));
}

/** CometBFT orders validators by falling power and then by address, whatever their order in the genesis. */
export function validatorsHash(validators: Validator[]): string {
  const ordered = validators
    .map((validator) => ({ ...validator, address: validatorAddress(validator) }))
    .sort((a, b) => b.power - a.power || (a.address < b.address ? -1 : 1));
  const encode = ({ key, power }: Validator) =>
    message(messageField(1, bytesField(1, fromHex(key))), integerField(2, power));
  return toHex(merkleRoot(ordered.map(encode)));
}

/** It stands in the header of the block after theirs. Logs and events are not covered. */
export function resultsHash(results: TxResult[]): string {
  const encode = ({ code, data, gas_wanted, gas_used }: TxResult) =>
    message(
      integerField(1, code),
      bytesField(2, Buffer.from(data ?? '', 'base64')),
      integerField(5, gas_wanted),
      integerField(6, gas_used),
    );
  return toHex(merkleRoot(results.map(encode)));
}

function blockId({ hash, parts }: BlockId): Uint8Array {
  return message(
    bytesField(1, fromHex(hash)),
    messageField(2, integerField(1, parts.total), bytesField(2, fromHex(parts.hash))),
  );
}

/** `Date` would lose the nanoseconds, which are signed. */
function timestamp(time: string): Uint8Array {
  const [seconds = '', fraction = ''] = time.slice(0, -1).split('.');
  const nanoseconds = fraction.padEnd(9, '0').slice(0, 9);
  return message(integerField(1, Date.parse(`${seconds}Z`) / 1000), integerField(2, nanoseconds));
}
