import { randomUUID } from 'node:crypto';
import { fromHex } from '../../shared/bytes.ts';
import type { Requested } from '../../shared/contract/call.ts';
import type { Input } from '../../shared/contract/index.ts';
import type { Cosigner, ProposalOffer, SigningOption } from '../../shared/contract/proposals.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { type SignerId, signerKind } from '../../shared/ids.ts';
import { DAY_MS } from '../../shared/time.ts';
import type { Clock } from '../async/clock.ts';
import type { ChainProvider } from '../chain.ts';
import { nop, timeb } from '../postchain/transaction.ts';
import { NO_FACTS, type WalletFacts } from '../review/facts.ts';
import { partyOf } from '../review/words.ts';
import type { Store } from '../store/store.ts';
import type { Cosigning, SignerOptions } from '../tokens/plan.ts';
import { NoRightError } from '../tokens/rights.ts';
import type { AccountDescriptor } from '../tokens/tokens.ts';
import type { Random } from '../vault/sealing.ts';
import { StaleRequestError } from './approvals.ts';
import { counterForProposal } from './conflicts.ts';
import { type Draft, firstCounterOf, LIFETIME_MS, ownSigners, planContext, UNSIGNED } from './draft.ts';
import type { Order, Proposable } from './order.ts';
import type { PendingTransactions } from './pending.ts';
import { bundleOf } from './request-file.ts';
import { newGroup, signerLists, variantNop } from './variants.ts';
import { walletFacts } from './wallet-facts.ts';

export class SignerChoiceError extends LatchkeyError {
  override name = 'SignerChoiceError';
}

const MAX_OPEN_OFFERS = 20;

interface Dependencies {
  store: Store;
  chains: ChainProvider;
  keys: { held(): Promise<Set<SignerId>> };
  pending: PendingTransactions;
  clock: Clock;
  random: Random;
}

interface OpenOffer extends Proposable, Pick<Order, 'declined'> {
  offer: ProposalOffer;
  draft: Draft;
  answeredAt?: number;
}

/** Orders that the wallet cannot sign alone, while the user chooses who is to sign and for how long. */
export class Offers {
  readonly #deps: Dependencies;
  readonly #open = new Map<string, OpenOffer>();

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /** `draft` awaits other signers, and `options` are what its planning found. */
  async make(
    order: Proposable & Pick<Order, 'declined'>,
    draft: Draft,
    options: SignerOptions[],
  ): Promise<Requested> {
    const { chains, store } = this.#deps;
    const { chain } = draft;
    const wallet = await walletFacts(store, chain.rid);
    // Nobody has the key of a login once this wallet has erased it.
    const erased = (await store.logins.list()).flatMap(({ key }) => (wallet.keys.has(key) ? [] : key));
    const ableForAll = options[0]?.able.filter(
      ({ id, signers }) =>
        !signers.every((signer) => erased.includes(signer)) &&
        options.every(({ able }) => able.some((other) => other.id === id)),
    );
    if (ableForAll?.length === 0) {
      throw new NoRightError(
        'No one key or group of signers of the account may do all of this. Do it in parts.',
      );
    }
    const authorising = new Set(options.flatMap(({ able }) => able).flatMap(({ signers }) => signers));
    const joining = new Set([...ownSigners(draft), ...draft.awaited]).difference(authorising);
    // Variants differ in who authorises, so nobody else may have to sign, and a deadline must end those left over.
    const mayVary = chain.facts.standardOperations && joining.size === 0 && draft.counters.length === 0;
    const everyone = authorising.union(joining);
    const teams = (await store.teams.list()).flatMap(({ id, name, status, self, members }) => {
      const colleagues = members.filter(({ key, signer }) => key !== self && everyone.has(signer)).length;
      return status === 'member' && colleagues > 0 ? { id, name, colleagues } : [];
    });
    const offer = {
      teams: teams.sort((a, b) => b.colleagues - a.colleagues).map(({ id, name }) => ({ id, name })),
      title: (order.payout && (await store.payouts.get(order.payout.id))?.name) ?? null,
      chain: await chains.view(chain.rid),
      warnings: order.proposerWarnings ?? [],
      reason: options.find(({ obstacle }) => obstacle)?.obstacle ?? null,
      ways: (ableForAll ?? [])
        .flatMap((each) => waysOf(each, wallet))
        .map((way) => ({ ...way, allowsAny: mayVary && firstVariantOf(way, wallet) !== undefined }))
        .sort((a, b) => ownPart(b) - ownPart(a)),
      others: [...joining].map((id) => cosignerOf(id, wallet)),
      takesDeadline: chain.facts.standardOperations,
    };
    const requestId = randomUUID();
    for (const old of [...this.#open.keys()].slice(0, -MAX_OPEN_OFFERS)) this.#open.delete(old);
    this.#open.set(requestId, { ...order, offer, draft });
    return { requestId, offer };
  }

  /** Whether a key is to sign for an offer that is unanswered, or whose review may still be open. */
  needs(key: SignerId): boolean {
    const now = this.#deps.clock.now();
    return [...this.#open.values()].some(
      ({ draft, answeredAt = now }) => now < answeredAt + LIFETIME_MS && ownSigners(draft).includes(key),
    );
  }

  /** Does nothing once the offer has been answered, since a proposal may have come of it. */
  async decline(requestId: string): Promise<void> {
    const open = this.#open.get(requestId);
    if (!open || open.answeredAt !== undefined) return;
    this.#open.delete(requestId);
    await open.declined?.();
  }

  /** The transactions, with nothing signed. An id covers the signers, so they are settled here. */
  async answer({ requestId, way: index, signers, days, team }: Input<'proposals.draft'>) {
    const { store, chains, keys, pending, clock, random } = this.#deps;
    const open = this.#open.get(requestId);
    if (!open) throw new StaleRequestError('This request has waited too long.');
    const { plan, offer, draft, payout, declined } = open;
    const chain = await chains.reread(offer.chain.rid);
    const way = offer.ways[index];
    const variant =
      team?.anySigners && way?.allowsAny && firstVariantOf(way, await walletFacts(store, chain.rid));
    if (team?.anySigners && !variant) throw new SignerChoiceError('Choose who is to sign this proposal.');
    const group = variant && newGroup(random);
    const chosen = offer.ways.length > 0 ? choiceOf(way, variant || signers) : undefined;
    const [held, last] = await Promise.all([keys.held(), chain.client.lastBlock()]);
    const deadline = Math.max(clock.now(), last.timestamp) + days * DAY_MS;

    const firstCounter = chosen && counterForProposal(draft, chosen.descriptor, await pending.list());
    const context = planContext(chain, last, { held, cosigning: { chosen, firstCounter } });
    const copies = (await plan(chain, { ...context, lastsUntil: deadline })).map(
      ({ operations, signers, counters }) => {
        // An EVM signature does not cover a deadline, so where no key signs, one would promise what it cannot keep.
        const bounds = signers.length === 0 && counters.length > 0 ? [] : [timeb(0, deadline)];
        if (variant && (signers.length !== variant.length || !signers.every((id) => variant.includes(id))))
          throw new SignerChoiceError('This needs particular keys, so choose who is to sign it.');
        const transaction = {
          chainRid: chain.rid,
          operations: chain.facts.standardOperations
            ? [...bounds, ...operations, group ? variantNop(group, random) : nop(random(32))]
            : operations,
          signers: (variant || signers).map(fromHex),
          signatures: signers.map(() => UNSIGNED),
        };
        return { transaction, counter: firstCounterOf(counters) };
      },
    );
    if (group) await store.choices.allow(group);
    open.answeredAt = clock.now();
    return { chain, bundle: bundleOf(copies, payout !== undefined), payout, declined };
  }
}

export function cosignerOf(id: SignerId, wallet: WalletFacts): Cosigner {
  return { ...partyOf(id, { ...NO_FACTS, wallet }), id, isOwn: wallet.keys.has(id) };
}

/** One authorisation counts keys or EVM addresses, never a mix. */
function waysOf(
  { id, required, signers }: AccountDescriptor,
  wallet: WalletFacts,
): Omit<SigningOption, 'allowsAny'>[] {
  return [...Map.groupBy(signers, signerKind)]
    .filter(([, alike]) => alike.length >= required)
    .map(([kind, alike]) => ({
      descriptor: id,
      kind,
      required,
      signers: alike.map((each) => cosignerOf(each, wallet)),
    }));
}

/** Undefined unless this wallet can be the proposer, and there are a few choices of colleagues. */
function firstVariantOf({ kind, required, signers }: Omit<SigningOption, 'allowsAny'>, wallet: WalletFacts) {
  const ids = signers.map(({ id }) => id);
  const proposer = ids.find((id) => wallet.keys.has(id) && !wallet.leakedKeys?.has(id));
  return kind === 'chromia' && proposer ? signerLists(proposer, ids, required)?.[0] : undefined;
}

function ownPart({ required, signers }: SigningOption): number {
  return Math.min(signers.filter(({ isOwn }) => isOwn).length / required, 1);
}

/** EVM signers are not listed in a transaction, so any of them may sign. */
function choiceOf(way: SigningOption | undefined, ticked: SignerId[]): Cosigning['chosen'] {
  if (!way) throw new SignerChoiceError('Choose one of the ways to sign that are offered.');
  const signers = way.signers.map(({ id }) => id).filter((id) => way.kind === 'evm' || ticked.includes(id));
  if (way.kind === 'evm' || signers.length === way.required) return { descriptor: way.descriptor, signers };
  throw new SignerChoiceError(
    `Choose exactly ${way.required} of the signers. Everyone who is chosen must sign, and nobody else can.`,
  );
}
