import type { AttributedWords, Outcome } from '../../shared/contract/signing.ts';
import type { ChainRid } from '../../shared/ids.ts';
import type { Warning } from '../../shared/review.ts';
import type { Chain } from '../chain.ts';
import type { CommandId } from '../store/tables/command-ids.ts';
import type { Plan, PlanContext } from '../tokens/plan.ts';
import type { SigningRequest } from './approvals.ts';
import { type Draft, type DraftContext, type Intent, makeDraft, type PayableRow } from './draft.ts';
import type { Signed } from './sign.ts';

/** What is kept is posted when the user asks. What is handed back, or shared as a proposal, may lack signatures. */
export type Delivery = 'send' | 'keep' | 'hand-back' | 'share';

export type Drafts = [Draft, ...Draft[]];

export interface SignedDraft {
  draft: Draft;
  signed: Signed;
}

/** What is to be signed, and what becomes of it then. A Send is one draft, and a payout is many. */
export interface Order {
  chainRid: ChainRid;
  delivery: Delivery;
  /** It is called again if the review must be made anew. */
  draft(chain: Chain, context: DraftContext): Promise<Drafts>;
  /** What neither the bytes nor the chain can show. */
  warnings?: Warning[];
  /** What a colleague says of it. */
  words?: AttributedWords | undefined;
  /** Enters the database in one transaction with the outbox's entry. */
  commandId?: CommandId;
  /** Runs just before the first signature, and may refuse. */
  check?(): Promise<void>;
  onProgress?(signed: number, total: number): void;
  /** Stores what was signed, where that does not go straight to the outbox. */
  store?(signed: SignedDraft[]): Promise<Outcome>;
  /** Runs once other approvals for the same account may go ahead again, and gives the outcome to show. */
  after?(outcome: Outcome): Promise<Outcome>;
  /** Is told once the outbox has it. */
  onStored?(signed: SignedDraft): void;
  declined?: SigningRequest['declined'];
}

/** How to plan an order again as a proposal, once its signers are chosen. */
export interface Proposable {
  /** One for each transaction. */
  plan(chain: Chain, context: PlanContext): Promise<Plan[]>;
  /** Said to the proposer, who gets no review unless they sign. */
  proposerWarnings?: Warning[];
  payout?: PayoutSource;
}

/** The payout of this wallet that a proposal is made from. */
export interface PayoutSource {
  id: string;
  /** One for each payment. */
  rows: PayableRow[];
  /** How many batches it had when these rows were read. */
  knownBatches: number;
}

/** The user's own intent: it is signed in full, and sent. */
export function ownOrder(chainRid: ChainRid, intent: Intent): Order & Proposable {
  return {
    chainRid,
    delivery: 'send',
    draft: async (chain, context) => [await makeDraft(chain, intent, context)],
    plan: async (chain, context) => [await intent(chain, context)],
  };
}
