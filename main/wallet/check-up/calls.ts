import { hash } from 'node:crypto';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { Outcome } from '../../../shared/contract/signing.ts';
import { expectedFailure } from '../../../shared/errors.ts';
import type { DescriptorId } from '../../../shared/ids.ts';
import type { Review } from '../../../shared/review.ts';
import { tokensOf } from '../../chain.ts';
import { ENDS } from '../../review/changes.ts';
import { distinctWarnings } from '../../review/review.ts';
import type { Approvals, SigningRequest } from '../../signing/approvals.ts';
import { ownOrder } from '../../signing/order.ts';
import type { Transactions } from '../../signing/transactions.ts';
import type { Store } from '../../store/store.ts';
import { quorum } from '../../tokens/rights.ts';
import { checkChange, readAccessState } from '../access/checks.ts';
import { AccessError } from '../access/descriptor-status.ts';
import { readNames } from '../accounts/names.ts';
import type { Calls } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import { askEachChain } from '../rescue/each-chain.ts';
import { findRiskyKeys, findStaleBackup, keeperOf } from './findings.ts';

interface Dependencies {
  host: Host;
  store: Store;
  chains: Chains;
  approvals: Approvals;
  transactions: Transactions;
}

interface Removal {
  account: AccountRef;
  ids: DescriptorId[];
}

export function checkUpCalls(deps: Dependencies): Calls<'checkUp'> {
  const { host, store, chains, approvals, transactions } = deps;
  return {
    async 'checkUp.run'() {
      const [{ items, unreached }, backup] = await Promise.all([
        askEachChain(chains, (chain, view) => findRiskyKeys(store, chain, view, host.clock.now())),
        findStaleBackup(store),
      ]);
      return { keys: items, backup, unreached: unreached.map(({ name }) => name) };
    },

    async 'checkUp.remove'({ keys }) {
      const byAccount = Map.groupBy(keys, ({ account }) => account.chainRid + account.accountId);
      const removals = [...byAccount.values()].flatMap((group) =>
        group.slice(0, 1).map(({ account }) => ({ account, ids: [...new Set(group.map(({ id }) => id))] })),
      );
      const [only, ...more] = removals;
      if (only && more.length === 0) return transactions.requestOrder(removalOrder(deps, only));
      return approvals.ask(await requestAll(deps, removals));
    },
  };
}

/** The descriptor that stays authorises all of it: the weakest one might be among those removed before its turn. */
function removalOrder({ host }: Dependencies, { account: { chainRid, accountId }, ids }: Removal) {
  return ownOrder(chainRid, async (chain, context) => {
    const tokens = tokensOf(chain);
    const state = await readAccessState(tokens, accountId, context.moment, host.clock.now());
    const changes = ids.map((id) => ({ kind: 'remove' as const, id }));
    for (const change of changes) await checkChange(change, state);
    const keeper = keeperOf(state.statuses, context.held);
    if (keeper && ids.includes(keeper.id))
      throw new AccessError('The key that manages the account must stay.');
    const signers = keeper && quorum(keeper, context.held);
    const cosigning = signers ? { chosen: { descriptor: keeper.id, signers } } : context.cosigning;
    return tokens.access.planChanges(accountId, changes, { ...context, cosigning });
  });
}

/** The accounts' requests as one. Each is signed on its own, so that one which fails holds up no other. */
async function requestAll(deps: Dependencies, removals: Removal[]): Promise<SigningRequest> {
  const { store, chains, transactions } = deps;
  const nameOf = await readNames(store);
  const parts = await Promise.all(
    removals.map(async (removal) => ({
      account: { id: removal.account.accountId, name: nameOf(removal.account) },
      chain: await chains.view(removal.account.chainRid),
      request: await transactions.prepare(removalOrder(deps, removal)),
    })),
  );
  const reviews = parts.map(({ request }) => request.review);
  const count = removals.flatMap(({ ids }) => ids).length;
  const review: Review = {
    ...{ chainRid: null, signers: [], deadline: null, operations: [] },
    effects: [{ sentence: `Remove ${count} keys from ${parts.length} accounts`, details: [] }],
    warnings: distinctWarnings(
      reviews.flatMap(({ warnings }) => warnings).filter(({ severity }) => severity === 'danger'),
    ),
    parts: parts.map(({ account, chain, request: { review } }) => ({
      ...{ account, review, holds: null, limit: null },
      chain: { name: chain.name, kind: chain.network.kind },
      summary: removalInWords(review),
    })),
  };

  async function execute(): Promise<Outcome> {
    const results = await Promise.allSettled(parts.map(({ request }) => request.execute()));
    const [first] = results;
    // With nothing signed, the approval can be tried again, as after a browser wallet's refusal.
    if (first?.status === 'rejected' && results.every(({ status }) => status === 'rejected'))
      throw new AccessError(expectedFailure(first.reason).message);
    return {
      kind: 'transactions',
      parts: parts.map(({ account, chain }, i) => {
        const result = results[i];
        const txRid =
          result?.status === 'fulfilled' && result.value.kind === 'transaction' ? result.value.txRid : null;
        const failure = result?.status === 'rejected' ? expectedFailure(result.reason) : null;
        return { account, chain: chain.name, txRid, failure };
      }),
    };
  }
  return {
    digest: hash('sha256', parts.map(({ request }) => request.digest).join()).toUpperCase(),
    review,
    lapsesAt: Math.min(...parts.map(({ request }) => request.lapsesAt)),
    target: async () => ({
      kind: 'chains',
      networks: [...new Set(parts.map(({ chain }) => chain.network.kind))],
    }),
    execute,
  };
}

function removalInWords({ effects }: Review): string {
  const sentences = effects.map(({ sentence, details }) => {
    const ended = details.find(({ label }) => label === ENDS);
    return ended?.kind === 'text' ? `${ended.value} ends` : sentence;
  });
  return sentences.join('. ');
}
