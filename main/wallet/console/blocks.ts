import { toHex } from '../../../shared/bytes.ts';
import type { BlockSummary, BlockTransaction } from '../../../shared/contract/console.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { Structure } from '../../../shared/rell.ts';
import { MAX_CHAIN_TEXT_LENGTH, truncated } from '../../../shared/text.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { previewLiteral } from '../../postchain/literal/format.ts';
import type { Operation } from '../../postchain/transaction.ts';
import { decodeIfAble } from '../../tokens/signed-by.ts';

const BLOCKS_A_PAGE = 20;
const MAX_ARGUMENT_LENGTH = 20_000;

export class NoSuchBlockError extends LatchkeyError {
  override name = 'NoSuchBlockError';
}

export async function latestBlocks(client: ChainClient, below: number | null): Promise<BlockSummary[]> {
  const blocks = await client.blocks({ limit: BLOCKS_A_PAGE, beforeHeight: below ?? undefined });
  return blocks.map(({ height, rid, timestamp, transactions }) => ({
    height,
    rid,
    timestamp,
    transactions: transactions.length,
  }));
}

export async function transactionsAt(
  client: ChainClient,
  height: number,
  structure: Structure,
): Promise<BlockTransaction[]> {
  const block = await client.blockAt(height, { withData: true });
  if (!block) throw new NoSuchBlockError(`The node has no block ${height}.`);
  return block.transactions.map(({ rid, data }) => {
    const { signers = [], operations = [] } = (data && decodeIfAble(data)) ?? {};
    return {
      rid,
      signers: signers.map((signer) => toHex(signer.subarray(0, MAX_CHAIN_TEXT_LENGTH))),
      operations: operations.map((each) => named(each, structure)),
    };
  });
}

/** The names are today's. Where their number differs, the operation has changed since, and none is given. */
function named({ name, args }: Operation, { callables }: Structure) {
  const { parameters } =
    callables.find(
      (each) => each.kind === 'operation' && each.mount === name && each.parameters.length === args.length,
    ) ?? {};
  return {
    name: truncated(name),
    args: args.map(
      (value, i) =>
        (parameters ? `${parameters[i]?.name} = ` : '') + previewLiteral(value, MAX_ARGUMENT_LENGTH),
    ),
  };
}
