import type { AttentionItem, AttentionView } from '../../../shared/contract/attention.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { DAY_MS } from '../../../shared/time.ts';
import { tokensOf } from '../../chain.ts';
import { NO_FACTS } from '../../review/facts.ts';
import { partyOf, timeInWords } from '../../review/words.ts';
import type { Transactions } from '../../signing/transactions.ts';
import { walletFacts } from '../../signing/wallet-facts.ts';
import type { Store } from '../../store/store.ts';
import type { Calls } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import { stillWaits, type UnclaimedItem } from './findings.ts';

const NOTICE_MS = 7 * DAY_MS;

class RecallError extends LatchkeyError {
  override name = 'RecallError';
}

interface Dependencies {
  host: Host;
  store: Store;
  chains: Chains;
  transactions: Transactions;
}

export function attentionCalls({ host, store, chains, transactions }: Dependencies): Calls<'attention'> {
  return {
    async 'attention.list'() {
      const [stored, views, registrations] = await Promise.all([
        store.attention.list(),
        chains.views(),
        store.registrations.list(),
      ]);
      const listed: AttentionView[] = [];
      for (const chain of views) {
        const record = stored.find(({ chainRid }) => chainRid === chain.rid);
        if (!record?.found.length) continue;
        const now = Math.max(host.clock.now(), record.chainTime);
        const facts = { ...NO_FACTS, wallet: await walletFacts(store, chain.rid) };
        // A registration that waits for its deposit has a place of its own on Home.
        const isAwaited = ({ kind, accountId }: AttentionItem) =>
          kind === 'deposit' &&
          registrations.some((each) => each.chainRid === chain.rid && each.accountId === accountId);
        for (const item of record.found.filter((each) => isTimely(each, now) && !isAwaited(each))) {
          const { about, due, name } = outline(item);
          const id = [chain.rid, item.accountId, item.kind, name].join(' ');
          listed.push({
            ...item,
            id,
            chain,
            parties: about.map((each) => partyOf(each, facts)),
            isDue: now > due,
          });
        }
      }
      return listed;
    },

    'attention.recall': ({ account, txRid, opIndex }) =>
      transactions.request(account.chainRid, async (chain, context) => {
        const tokens = tokensOf(chain);
        const { found = [] } =
          (await store.attention.list()).find(({ chainRid }) => chainRid === chain.rid) ?? {};
        const waiting = found.find(
          (each): each is UnclaimedItem =>
            each.kind === 'unclaimed' && each.txRid === txRid && each.opIndex === opIndex,
        );
        if (
          waiting?.accountId !== account.accountId ||
          !tokens.unclaimed ||
          !(await stillWaits(tokens, waiting))
        ) {
          throw new RecallError('That transfer no longer waits: it has been claimed, or taken back already.');
        }
        if (context.moment.time <= waiting.recallAt) {
          throw new RecallError(
            `It can be taken back once the chain has made a block later than ${timeInWords(BigInt(waiting.recallAt))}. Try again then.`,
          );
        }
        return tokens.unclaimed.planRecall(account.accountId, waiting, context);
      }),
  };
}

/** A subscription that has run out still blocks its account, whereas a key that has is simply gone. */
function isTimely(item: AttentionItem, now: number): boolean {
  if (item.kind === 'subscription') return item.until - now < Math.min(NOTICE_MS, item.periodMs / 4);
  return item.kind !== 'key' || (item.until >= now && item.until - now < NOTICE_MS);
}

function outline(item: AttentionItem): { about: string[]; due: number; name: string } {
  switch (item.kind) {
    case 'unclaimed':
      return { about: [item.to], due: item.recallAt, name: `${item.txRid} ${item.opIndex}` };
    case 'deposit':
      return { about: [item.key], due: 0, name: '' };
    case 'subscription':
      return { about: [], due: item.until, name: '' };
    case 'key':
      return { about: item.signers, due: item.until, name: `${item.signers} ${item.until}` };
  }
}
