import type { Failure } from '../errors.ts';
import { ChainRid, TxRid } from '../ids.ts';
import type { Review } from '../review.ts';
import { FileHandle, takes } from './call.ts';
import type { ChainView } from './networks.ts';

export type AnchorLevel = 'none' | 'cluster' | 'system';

/** Who named the keys that sign the chain's blocks. A proof is only as good as that list. */
export type SignerSource = 'directory' | 'nodes';

/** A transaction whose proof holds. */
export interface ProofView {
  signersFrom: SignerSource;
  /** Null where there is no directory to lead to anchoring chains. */
  anchoring: { level: AnchorLevel } | { level: 'unknown'; failure: Failure } | null;
}

/** What the wallet could learn of a receipt beyond the file. */
export type CrossCheck =
  /** Its chain is not on, or its nodes failed. The file's signers were then taken at the file's word. */
  | { by: 'file'; failure: Failure | null }
  /** `hasBlock` is false for a development chain that was wiped since. */
  | { by: SignerSource; hasBlock: boolean; anchorsHold: boolean };

export interface CheckedReceipt {
  chain: ChainView | null;
  txRid: TxRid;
  height: number;
  timestamp: number;
  review: Review;
  blockSigners: string[];
  anchoring: AnchorLevel;
  crossCheck: CrossCheck;
}

const transaction = { chainRid: ChainRid, txRid: TxRid };

/** Each of these asks the chain's nodes. */
export const proofs = {
  'proofs.get': takes(transaction).gives<ProofView>(),
  /** Null if the user cancels. */
  'proofs.save': takes(transaction).gives<{ fileName: string } | null>(),
  'proofs.check': takes({ file: FileHandle }).gives<CheckedReceipt>(),
};
