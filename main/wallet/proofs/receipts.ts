import { toHex } from '../../../shared/bytes.ts';
import type { CheckedReceipt, CrossCheck } from '../../../shared/contract/proofs.ts';
import { expectedFailure, LatchkeyError } from '../../../shared/errors.ts';
import type { Review } from '../../../shared/review.ts';
import { type Chain, tokensIfAny } from '../../chain.ts';
import type { Directory } from '../../postchain/directory.ts';
import { formatLiteral } from '../../postchain/literal/format.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import type { Anchor, Anchoring } from '../../postchain/proofs/anchoring.ts';
import { InvalidProofError } from '../../postchain/proofs/errors.ts';
import { configuredSigners } from '../../postchain/proofs/prove.ts';
import { checkReceiptFile } from '../../postchain/proofs/receipt-file.ts';
import { type ProvenTransaction, verifyProof } from '../../postchain/proofs/verify.ts';
import { NO_FACTS } from '../../review/facts.ts';
import { review } from '../../review/review.ts';
import { askChain } from '../../signing/facts.ts';
import { walletFacts } from '../../signing/wallet-facts.ts';
import type { Store } from '../../store/store.ts';
import type { Chains } from '../chains/chains.ts';

interface Dependencies {
  store: Store;
  chains: Chains;
}

/** Checks a receipt by itself and then, if its chain is on, against what the chain's network says. */
export async function checkReceipt(deps: Dependencies, file: Uint8Array): Promise<CheckedReceipt> {
  const { chains } = deps;
  const { proven, anchoring } = checkReceiptFile(file);
  const { chainRid, rid, block, signers } = proven;
  const chain = (await chains.isOn(chainRid)) ? await chains.open(chainRid) : null;
  const crossCheck: CrossCheck = chain
    ? await corroborate(chain, await chains.directoryOf(chainRid), proven, anchoring).catch(unreached)
    : { by: 'file', failure: null };
  return {
    chain: chain && (await chains.view(chainRid)),
    txRid: rid,
    height: block.height,
    timestamp: block.timestamp,
    review: await inWords(deps, crossCheck.by === 'file' ? null : chain, proven),
    blockSigners: signers.map(toHex),
    anchoring: anchoring.level,
    crossCheck,
  };
}

async function corroborate(
  { client }: Chain,
  directory: Directory | null,
  proven: ProvenTransaction,
  anchoring: Anchoring,
): Promise<CrossCheck> {
  const { height, rid } = proven.block;
  const [signers, hashVersion, block] = await Promise.all([
    directory ? directory.signers(proven.chainRid, height) : configuredSigners(client, height),
    client.hashVersion({ height }),
    client.blockAt(height),
  ]);
  // A header may name no hash version, and under another than the chain's, other bytes would have the same hash.
  verifyProof({ ...proven, signers, hashVersion });
  const anchorsHold = directory && (await holdBy(directory, proven, anchoring).catch(ignoreNodeError));
  return {
    by: directory ? 'directory' : 'nodes',
    hasBlock: block?.rid === rid,
    anchorsHold: anchorsHold ?? false,
  };
}

/** Whether each anchor is on the network's own anchoring chain, and signed by that chain's signers. */
async function holdBy(directory: Directory, { chainRid }: ProvenTransaction, anchoring: Anchoring) {
  const holds = async (anchor: Anchor, chain: Chain['client'] | null) => {
    if (anchor.chainRid !== chain?.chainRid) return false;
    verifyProof({ ...anchor, signers: await directory.signers(anchor.chainRid, anchor.block.height) });
    return true;
  };
  if (anchoring.level === 'none') return true;
  if (!(await holds(anchoring.cluster, await directory.anchoringClient(chainRid)))) return false;
  return anchoring.level === 'cluster' || holds(anchoring.system, await directory.systemAnchoringClient());
}

/** A proof that fails against the chain's signers is a verdict. A node that fails is none. */
function unreached(error: unknown): CrossCheck {
  if (error instanceof InvalidProofError) throw error;
  return { by: 'file', failure: expectedFailure(error) };
}

/** A chain may give a known operation other arguments, and its transaction is then shown raw. */
async function inWords(
  { store }: Dependencies,
  chain: Chain | null,
  proven: ProvenTransaction,
): Promise<Review> {
  const { transaction, hashVersion, chainRid } = proven;
  const tokens = chain ? tokensIfAny(chain) : undefined;
  const known =
    chain &&
    (await askChain(transaction, { client: chain.client, tokens, hashVersion }).catch(ignoreNodeError));
  const facts = { ...(known ?? NO_FACTS), hashVersion, wallet: await walletFacts(store, chainRid) };
  try {
    return { ...review(transaction, facts), warnings: [] };
  } catch (error) {
    if (!(error instanceof LatchkeyError)) throw error;
    const operations = transaction.operations.map(({ name, args }) => ({
      name,
      args: args.map(formatLiteral),
    }));
    return { ...review({ ...transaction, operations: [] }, facts), operations };
  }
}
