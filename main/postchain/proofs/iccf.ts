import { fromHex } from '../../../shared/bytes.ts';
import type { Directory } from '../directory.ts';
import type { Gtv } from '../gtv/value.ts';
import type { RidInput } from '../options.ts';
import { type PollOptions, poll } from '../polling.ts';
import type { Operation } from '../transaction.ts';
import { isBlockAnchored, proveAnchor } from './anchoring.ts';
import { NotProvableYetError } from './errors.ts';
import { proveTransaction } from './prove.ts';
import type { ProvenTransaction } from './verify.ts';

export interface IccfOptions extends PollOptions {
  sourceChain: RidInput;
  transactionRid: RidInput;
  targetChain: RidInput;
  /** Takes the 6-argument form even within one cluster, as FT4 demands. */
  acrossClusters?: boolean | undefined;
}

/**
 * The `iccf_proof` operation that shows a target chain a transaction of a source chain. It waits until
 * the target would take it: 3 arguments need the cluster's anchor, and 6 the system's too.
 */
export async function createIccfProof(
  directory: Directory,
  options: IccfOptions,
): Promise<{ operation: Operation; proven: ProvenTransaction }> {
  const { sourceChain, transactionRid, targetChain, acrossClusters, signal } = options;
  const until = async <T>(state: string, look: () => Promise<T | null | false>) => {
    const found = await poll(look, directory.chain.settings, options);
    if (found) return found;
    throw new NotProvableYetError(`The transaction is not ${state} yet. Try again later.`);
  };

  const source = directory.client(sourceChain);
  const proven = await until('in a block', () =>
    proveTransaction(source, transactionRid, { directory, signal }),
  );
  const iccfProof = (...anchor: Gtv[]) => ({
    operation: { name: 'iccf_proof', args: [fromHex(proven.chainRid), proven.hash, proven.proof, ...anchor] },
    proven,
  });

  const clusterOf = (chain: RidInput) => directory.clusterOf(chain, { signal });
  const cluster = await directory.anchoringClient(sourceChain, { signal });
  if (!acrossClusters && (await clusterOf(sourceChain)) === (await clusterOf(targetChain))) {
    await until('anchored in its cluster', () =>
      isBlockAnchored(cluster, sourceChain, proven.block.rid, { signal }),
    );
    return iccfProof();
  }

  const anchor = await until('anchored in its cluster', () =>
    proveAnchor(directory, cluster, proven, { signal }),
  );
  const system = await directory.systemAnchoringClient({ signal });
  if (system) {
    await until('anchored in the system', () =>
      isBlockAnchored(system, anchor.chainRid, anchor.block.rid, { signal }),
    );
  }
  return iccfProof(anchor.data, anchor.index, anchor.proof);
}
