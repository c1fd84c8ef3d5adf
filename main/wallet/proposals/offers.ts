import { randomUUID } from 'node:crypto';
import { fromHex } from '../../../shared/bytes.ts';
import type { Requested } from '../../../shared/contract/call.ts';
import type { Input } from '../../../shared/contract/index.ts';
import type { ProposalOffer, Way } from '../../../shared/contract/proposals.ts';
import { type ChainRid, type SignerId, signerKind } from '../../../shared/ids.ts';
import type { Chain } from '../../chain.ts';
import { nop, timeb } from '../../postchain/transaction.ts';
import type { WalletFacts } from '../../review/facts.ts';
import { StaleRequestError } from '../../signing/approvals.ts';
import { type Intent, purposeOf, UNSIGNED } from '../../signing/draft.ts';
import { type Bundle, bundleOf } from '../../signing/request-file.ts';
import type { Cosigning, Plan, PlanContext } from '../../tokens/plan.ts';
import { NoRightError } from '../../tokens/rights.ts';
import { momentAfter } from '../../tokens/rules.ts';
import type { AccountDescriptor } from '../../tokens/tokens.ts';
import { walletFacts } from '../accounts/names.ts';
import type { Parts } from '../calls.ts';
import type { PayableRow } from '../payouts/drafting.ts';
import { firstCounterOf } from './copies.ts';
import { ProposalError } from './errors.ts';
import { cosignerOf } from './view.ts';

const DAY_MS = 24 * 60 * 60_000;
const MAX_OPEN_OFFERS = 20;

/** The payout of this wallet that a proposal is made from. */
export interface Backing {
  payoutId: string;
  /** One for each payment. */
  rows: PayableRow[];
  /** Runs before the proposal is stored, and so before any copy of it can leave. It may refuse. */
  bind(proposalId: string, chain: Chain, bundle: Bundle): Promise<void>;
}

interface Series {
  /** One for each transaction. */
  plan(chain: Chain, context: PlanContext): Promise<Plan[]>;
  backing?: Backing;
  /** Said to the proposer. */
  note?: string | undefined;
}

/** Intents that the wallet cannot sign alone, while the user chooses who is to sign and for how long. */
export class Offers {
  readonly #parts: Pick<Parts, 'host' | 'store' | 'chains' | 'keyStore'>;
  readonly #open = new Map<string, Series & { offer: ProposalOffer }>();

  constructor(parts: Pick<Parts, 'host' | 'store' | 'chains' | 'keyStore'>) {
    this.#parts = parts;
  }

  /** `refusal` is why the wallet could not go on alone. It stands if nobody else could either.
   * With a `series`, that is what is proposed, and the intent only shows who can sign it. */
  async make(
    chainRid: ChainRid,
    intent: Intent,
    refusal: Error,
    series: Series = { plan: async (...args) => [await intent(...args)] },
  ): Promise<Requested> {
    const { chains, store } = this.#parts;
    const [chain, wallet] = await Promise.all([chains.open(chainRid), walletFacts(store, chainRid)]);
    const able: AccountDescriptor[][] = [];
    const context = await this.#context(chain, { note: (descriptors) => able.push(descriptors) });
    const plan = await intent(chain, context).catch((error: unknown) =>
      Promise.reject(error instanceof NoRightError ? refusal : error),
    );
    const ableForAll = able[0]?.filter(({ id }) =>
      able.every((each) => each.some((other) => other.id === id)),
    );
    if (ableForAll?.length === 0) throw refusal;

    const used = new Set(able.flat().flatMap(({ signers }) => signers));
    const signers = new Set([...plan.messages.map(({ signer }) => signer), ...plan.signers]);
    const offer = {
      chain: await chains.view(chainRid),
      reason: series.note ?? (refusal instanceof NoRightError ? refusal.message.replace(/\. .*/, '.') : null),
      ways: (ableForAll ?? [])
        .flatMap((each) => waysOf(each, wallet))
        .sort((a, b) => ownPart(b) - ownPart(a)),
      others: [...signers.difference(used)].map((id) => cosignerOf(id, wallet)),
      takesDeadline: chain.facts.standardOperations,
    };
    const requestId = randomUUID();
    for (const old of [...this.#open.keys()].slice(0, -MAX_OPEN_OFFERS)) this.#open.delete(old);
    this.#open.set(requestId, { ...series, offer });
    return { requestId, offer };
  }

  /** The transactions, with nothing signed. An id covers the signers, so they are settled here. */
  async answer({ requestId, way: index, signers, days }: Input<'proposals.draft'>) {
    const { chains, host } = this.#parts;
    const open = this.#open.get(requestId);
    if (!open) throw new StaleRequestError('This request has waited too long.');
    const { plan, offer, backing } = open;
    const chain = await chains.reread(offer.chain.rid);
    const chosen = offer.ways.length > 0 ? choiceOf(offer.ways[index], signers) : undefined;
    const deadline = Math.max(host.clock.now(), (await chain.client.lastBlock()).timestamp) + days * DAY_MS;
    const planFrom = async (firstCounter: number) =>
      plan(chain, await this.#context(chain, { chosen, firstCounter }, deadline));
    const plans = await this.#inItsTurn(await planFrom(0), chain, planFrom, backing !== undefined);

    const copies = plans.map(({ operations, signers, counters }) => {
      // An EVM signature does not cover a deadline, so where no key signs, one would promise what it cannot keep.
      const bounds = signers.length === 0 && counters.length > 0 ? [] : [timeb(0, deadline)];
      const transaction = {
        chainRid: chain.rid,
        operations: chain.facts.standardOperations
          ? [...bounds, ...operations, nop(host.random(32))]
          : operations,
        signers: signers.map(fromHex),
        signatures: signers.map(() => UNSIGNED),
      };
      return { transaction, counter: firstCounterOf(counters) };
    });
    return { chain, bundle: bundleOf(copies, backing !== undefined), backing };
  }

  /**
   * EVM proposals queue by counter. One that repeats another takes that one's turn, so only one can land,
   * unless it is a payout, which keeps its own account: two equal rows are two payments.
   */
  async #inItsTurn(
    plans: Plan[],
    { rid }: Chain,
    planFrom: (counter: number) => Promise<Plan[]>,
    isPayout: boolean,
  ): Promise<Plan[]> {
    const [plan] = plans;
    const first = plan?.counters[0];
    if (!first) return plans;
    const queued = (await this.#parts.store.proposals.list())
      .filter(({ ending, chainRid }) => !ending && chainRid === rid)
      .flatMap((proposal) => proposal.steps.map((step) => ({ ...proposal, ...step })))
      .filter(({ counters: [use] }) => use?.account === first.account && use.descriptor === first.descriptor);
    const twin = queued.find(
      (each) => !isPayout && !each.isPayout && each.purpose === purposeOf(plan.operations),
    );
    const taken = queued.filter(({ isDiscarded }) => !isDiscarded).flatMap(({ counters }) => counters);
    const turn = twin?.counters[0]?.counter ?? Math.max(...taken.map(({ counter }) => counter + 1));
    return turn > first.counter ? planFrom(turn) : plans;
  }

  async #context(chain: Chain, cosigning: Cosigning, lastsUntil?: number): Promise<PlanContext> {
    const [held, last] = await Promise.all([this.#parts.keyStore.held(), chain.client.lastBlock()]);
    return { held, hashVersion: chain.facts.hashVersion, moment: momentAfter(last), cosigning, lastsUntil };
  }
}

/** One authorisation counts keys or EVM addresses, never a mix. */
function waysOf({ id, required, signers }: AccountDescriptor, wallet: WalletFacts): Way[] {
  return [...Map.groupBy(signers, signerKind)]
    .filter(([, alike]) => alike.length >= required)
    .map(([kind, alike]) => ({
      descriptor: id,
      kind,
      required,
      signers: alike.map((each) => cosignerOf(each, wallet)),
    }));
}

function ownPart({ required, signers }: Way): number {
  return Math.min(signers.filter(({ isOwn }) => isOwn).length / required, 1);
}

/** EVM signers are not listed in a transaction, so any of them may sign. */
function choiceOf(way: Way | undefined, ticked: SignerId[]): Cosigning['chosen'] {
  if (!way) throw new ProposalError('Choose one of the ways to sign that are offered.');
  const signers = way.signers.map(({ id }) => id).filter((id) => way.kind === 'evm' || ticked.includes(id));
  if (way.kind === 'evm' || signers.length === way.required) return { descriptor: way.descriptor, signers };
  throw new ProposalError(
    `Choose exactly ${way.required} of the signers. Everyone who is chosen must sign, and nobody else can.`,
  );
}
