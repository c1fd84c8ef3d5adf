import type { AttentionItem } from '../../../shared/contract/attention.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import type { Store } from '../../store/store.ts';
import { RECALL } from '../../tokens/ft4/operations.ts';
import { accountsOn, ledgerOf } from '../accounts/reading.ts';
import type { Announce } from '../calls.ts';
import type { CrossChainTransfers } from '../cross-chain/transfers.ts';
import { findCandidates, findDeposits, findExpiries, stillWaits, type UnclaimedItem } from './findings.ts';

/** Looks a chain over for what the user's own accounts have left unfinished there. Their histories must be read. */
export async function scanForAttention(
  { store, announce, crossChain }: { store: Store; announce: Announce; crossChain: CrossChainTransfers },
  chain: Chain,
): Promise<void> {
  const tokens = tokensOf(chain);
  const [keys, accounts, stored, logins] = await Promise.all([
    store.keys.list(),
    accountsOn(store, chain),
    store.attention.list(),
    store.logins.list(),
  ]);
  const own = accounts
    .filter(({ signers }) => keys.some(({ id }) => signers.includes(id)))
    .map(({ accountId }) => accountId);
  await crossChain.discover(chain, own);

  const before = stored.find(({ chainRid }) => chainRid === chain.rid);
  const delayOf = await tokens.unclaimed?.delays();
  const loginKeys = logins.map(({ key }) => key);
  const recalled = [...(before?.recalled ?? [])];
  const through: Record<string, number> = {};
  const found: AttentionItem[] = delayOf ? await findDeposits(tokens, keys, own) : [];
  for (const accountId of own) {
    const open = (before?.found ?? []).filter(
      (each): each is UnclaimedItem => each.kind === 'unclaimed' && each.accountId === accountId,
    );
    const after = before?.through[accountId] ?? 0;
    const news = delayOf
      ? await findCandidates(store, chain, accountId, after, delayOf)
      : { candidates: [], through: after };
    through[accountId] = news.through;
    for (const waiting of [...open, ...news.candidates]) {
      if (await stillWaits(tokens, waiting)) found.push(waiting);
      // A claim opens the account.
      else if (open.includes(waiting) && !(await tokens.accountExists(waiting.to))) {
        // Until its return is in the history, it may be the node that is behind.
        const isBack = await store.attention.hasRecall(ledgerOf(chain, { accountId }), RECALL, waiting);
        (isBack ? recalled : found).push(waiting);
      }
    }
    found.push(...(await findExpiries(tokens, accountId, keys, loginKeys)));
  }
  const chainTime = found.length > 0 ? (await chain.client.lastBlock()).timestamp : 0;
  await store.attention.save({
    chainRid: chain.rid,
    genesis: chain.genesis,
    chainTime,
    through,
    found,
    recalled,
  });
  announce('attention', 'payouts');
}
