import { type Balance, formatBalance } from '../../../shared/assets.ts';
import { type AccountRef, sameAccount } from '../../../shared/contract/call.ts';
import type { ChainView } from '../../../shared/contract/networks.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { timeInWords } from '../../review/words.ts';
import type { Store } from '../../store/store.ts';
import type { AccountRecord } from '../../store/tables/accounts.ts';
import type { Ledger } from '../../store/tables/ledgers.ts';
import { gapsBetween } from '../accounts/history-comparison.ts';
import type { Sync } from '../accounts/sync.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';

export class HistoryNotReadError extends LatchkeyError {
  override name = 'HistoryNotReadError';

  constructor(account: string) {
    super(
      `The history of ${account} has never been read to its end, so its balances would be wrong. Export when its chain answers, or choose another account.`,
    );
  }
}

export interface AccountLedger {
  chain: ChainView;
  account: AccountRecord;
  ledger: Ledger;
}

export interface LedgerDependencies {
  host: Host;
  store: Store;
  chains: Chains;
  sync: Sync;
}

/** Reads what is new, of one account or of all. A chain that hangs is not waited for. */
export async function catchUp(
  { store, chains, sync }: LedgerDependencies,
  account: AccountRef | null,
): Promise<void> {
  const rids = new Set((account ? [account] : await store.accounts.list()).map(({ chainRid }) => chainRid));
  await Promise.all([...rids].filter((rid) => !chains.hangs(rid)).map((rid) => sync.catchUp(rid)));
}

export async function readLedgers(
  { store, chains }: LedgerDependencies,
  only: AccountRef[] | null,
): Promise<AccountLedger[]> {
  const [views, all, ledgers] = await Promise.all([
    chains.views(),
    store.accounts.list(),
    store.ledgers.current(),
  ]);
  const accounts = all.filter((account) => only?.some(sameAccount(account)) ?? true);
  return views.flatMap((chain) =>
    accounts
      .filter(({ chainRid }) => chainRid === chain.rid)
      .map((account) => {
        const ledger = ledgers.find(sameAccount(account));
        if (!ledger) throw new HistoryNotReadError(`${account.name} on ${chain.name}`);
        return { chain, account, ledger };
      }),
  );
}

export const gapsOf = ({ account, ledger }: AccountLedger) => gapsBetween(ledger.balances, account.balances);

export function gapInWords({ account, chain }: AccountLedger, { asset, amount }: Balance): string {
  const difference = formatBalance({ asset, amount: amount < 0n ? -amount : amount });
  return `${account.name} on ${chain.name} holds ${difference} ${amount < 0n ? 'less' : 'more'} than its history adds up to. Either tokens moved just now, or the chain's dapp changed the balance without an entry.`;
}

export function stalenessInWords({ chain, account, ledger }: AccountLedger): string {
  return `${chain.name} could not be read just now, so the history of ${account.name} is as of ${timeInWords(BigInt(ledger.readAt))}.`;
}
