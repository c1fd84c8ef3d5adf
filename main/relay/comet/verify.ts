import * as z from 'zod';
import { fromHex } from '../../../shared/bytes.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { powerOf, type Validator } from '../../../shared/relays.ts';
import { ed25519Verify } from '../../ed25519.ts';
import {
  Decimal,
  headerHash,
  resultsHash,
  SignedHeader,
  TxResult,
  VOTED_FOR_BLOCK,
  validatorAddress,
  validatorsHash,
  voteBytes,
} from './block.ts';
import { isInTree, sha256 } from './merkle.ts';

/** What is trusted. Nothing of it comes from the relay that is being checked. */
export interface TrustedValidators {
  chainId: string;
  relays: Validator[];
}

export const TxProof = z.object({
  total: Decimal,
  index: Decimal,
  aunts: z.array(z.base64()).max(32),
});

/** All that shows a transaction to be in a block, and what came of it. */
export const CommitProof = z.object({
  tx: z.base64(),
  proof: TxProof,
  block: SignedHeader,
  results: z.array(TxResult),
  /** Only the next header covers a block's results. */
  nextBlock: SignedHeader,
});
export type CommitProof = z.output<typeof CommitProof>;

export class UnprovenError extends LatchkeyError {
  override name = 'UnprovenError';

  constructor(fault: string) {
    super(`The proof does not hold: ${fault}.`);
  }
}

/** Gives the validators that signed it, who hold more than two thirds of the pinned power. */
export function verifyHeader(
  { header, commit }: SignedHeader,
  { chainId, relays }: TrustedValidators,
): Validator[] {
  if (header.chain_id !== chainId) throw new UnprovenError('it is of another relay set');
  if (header.validators_hash !== validatorsHash(relays)) {
    throw new UnprovenError('its validators are not those of the relay set');
  }
  if (commit.height !== header.height || commit.block_id.hash !== headerHash(header)) {
    throw new UnprovenError('its signatures are for another block');
  }
  const signers = relays.filter((validator) => {
    const address = validatorAddress(validator);
    const vote = commit.signatures.find(({ validator_address }) => validator_address === address);
    if (vote?.block_id_flag !== VOTED_FOR_BLOCK) return false;
    const signature = Buffer.from(vote.signature ?? '', 'base64');
    return ed25519Verify(signature, voteBytes(chainId, commit, vote.timestamp), fromHex(validator.key));
  });
  if (3 * powerOf(signers) > 2 * powerOf(relays)) return signers;
  throw new UnprovenError(`only ${signers.length} of the ${relays.length} relays signed it`);
}

/** Inclusion is not success: a transaction that failed is in its block as well. */
export function verifySuccess(
  { tx, proof, block, results, nextBlock }: CommitProof,
  trusted: TrustedValidators,
) {
  const signers = verifyHeader(block, trusted);
  verifyHeader(nextBlock, trusted);
  const bytes = Buffer.from(tx, 'base64');
  const aunts = proof.aunts.map((aunt) => Buffer.from(aunt, 'base64'));
  const path = { index: Number(proof.index), total: Number(proof.total), aunts };
  if (!isInTree(sha256(bytes), path, fromHex(block.header.data_hash))) {
    throw new UnprovenError('the batch is not in that block');
  }
  if (nextBlock.header.last_block_id.hash !== block.commit.block_id.hash) {
    throw new UnprovenError('its second block does not follow its first');
  }
  // A path fits several totals, with another index under each, so the results must fix the total.
  if (results.length !== path.total || resultsHash(results) !== nextBlock.header.last_results_hash) {
    throw new UnprovenError('its results are not those that the relays signed');
  }
  if (results[path.index]?.code !== 0) throw new UnprovenError('the batch is in a block, but failed there');
  return { bytes, signers, height: Number(block.header.height) };
}
