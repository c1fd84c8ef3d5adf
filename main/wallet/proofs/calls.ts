import type { ProofView } from '../../../shared/contract/proofs.ts';
import { expectedFailure } from '../../../shared/errors.ts';
import type { ChainRid, TxRid } from '../../../shared/ids.ts';
import { type Files, saveAs } from '../../io/files.ts';
import { proveAnchoring } from '../../postchain/proofs/anchoring.ts';
import { NotProvableYetError } from '../../postchain/proofs/errors.ts';
import { formatReceiptFile, MAX_RECEIPT_BYTES } from '../../postchain/proofs/receipt-file.ts';
import type { Verifier } from '../../signing/verifier.ts';
import type { Watcher } from '../../signing/watcher.ts';
import type { Store } from '../../store/store.ts';
import type { Calls } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import { checkReceipt } from './receipts.ts';

interface Dependencies {
  host: Host;
  store: Store;
  chains: Chains;
  files: Files;
  verifier: Verifier;
  watcher: Watcher;
}

export function proofCalls(deps: Dependencies): Calls<'proofs'> {
  const { store, chains, host, files, verifier, watcher } = deps;

  /** An anchoring chain that fails takes nothing from the transaction's own proof. */
  async function prove(chainRid: ChainRid, txRid: TxRid) {
    const [chain, directory] = await Promise.all([chains.open(chainRid), chains.directoryOf(chainRid)]);
    const proven = await verifier.prove(chain, txRid);
    if (!proven) throw new NotProvableYetError('No node that answers has this transaction in a block.');
    const progress = (await store.outbox.get(txRid))?.progress;
    if (progress && !('proven' in progress && progress.proven)) await watcher.recheck(txRid);
    const anchoring =
      directory &&
      (await proveAnchoring(directory, proven).catch(
        (error) => ({ level: 'unknown', failure: expectedFailure(error) }) as const,
      ));
    return { proven, anchoring };
  }

  return {
    async 'proofs.get'({ chainRid, txRid }): Promise<ProofView> {
      const { anchoring } = await prove(chainRid, txRid);
      if (!anchoring) return { signersFrom: 'nodes', anchoring };
      return {
        signersFrom: 'directory',
        anchoring: anchoring.level === 'unknown' ? anchoring : { level: anchoring.level },
      };
    },

    async 'proofs.save'({ chainRid, txRid }) {
      const { proven, anchoring } = await prove(chainRid, txRid);
      const anchors = anchoring && anchoring.level !== 'unknown' ? anchoring : undefined;
      return saveAs(host, `Receipt ${txRid.slice(0, 8)}.json`, formatReceiptFile(proven, anchors));
    },

    'proofs.check': async ({ file }) => checkReceipt(deps, await files.read(file, MAX_RECEIPT_BYTES)),
  };
}
