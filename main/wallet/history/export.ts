import { formatBalance, tally } from '../../../shared/assets.ts';
import type { Exported, ExportFormat, Period } from '../../../shared/contract/activity.ts';
import { type AccountRef, sameAccount } from '../../../shared/contract/call.ts';
import type { Input } from '../../../shared/contract/index.ts';
import type { ChainView } from '../../../shared/contract/networks.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { timeInWords } from '../../review/words.ts';
import type { Store } from '../../store/store.ts';
import type { AccountRecord } from '../../store/tables/accounts.ts';
import type { LedgerEntry } from '../../store/tables/history.ts';
import type { Ledger } from '../../store/tables/ledgers.ts';
import { type NameOf, readNames } from '../accounts/names.ts';
import type { Sync } from '../accounts/sync.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import { csvOf, isoTime, type Line, plainAmount, saveDated, symbolInFile } from '../sheets/writing.ts';

const JSON_VERSION = 1;
const PAGE_SIZE = 250;
const COLUMNS = [
  'time',
  'account',
  'direction',
  'amount',
  'symbol',
  'balance',
  'counterparty',
  'note',
  'memo',
  'operation',
  'network',
  'chain',
  'height',
  'transaction_id',
  'operation_index',
  'account_id',
  'counterparty_id',
  'asset_id',
  'chain_rid',
  'counterparty_chain_rid',
] as const;
type EntryLine = Line<(typeof COLUMNS)[number]>;

export class HistoryNotReadError extends LatchkeyError {
  override name = 'HistoryNotReadError';

  constructor(account: string) {
    super(
      `The history of ${account} has never been read to its end, so its balances would be wrong. Export when its chain answers, or choose another account.`,
    );
  }
}

interface AccountLedger {
  chain: ChainView;
  account: AccountRecord;
  ledger: Ledger;
}

interface Dependencies {
  host: Host;
  store: Store;
  chains: Chains;
  sync: Sync;
}

export async function exportHistory(
  deps: Dependencies,
  { account, period, format }: Input<'activity.export'>,
): Promise<Exported | null> {
  const { store, chains, sync, host } = deps;
  const rids = new Set((account ? [account] : await store.accounts.list()).map(({ chainRid }) => chainRid));
  await Promise.all([...rids].filter((rid) => !chains.hangs(rid)).map((rid) => sync.catchUp(rid)));
  const file = await historyFile(deps, account && [account], period, format);
  const saved = await saveDated(host, 'Latchkey history', format, file.content);
  return saved && { ...saved, entries: file.entries, caveats: file.caveats };
}

/**
 * What is stored, account by account and oldest first, each entry with the balance of its asset after it. `entries`
 * counts them as the content is read.
 */
export async function historyFile(
  deps: Dependencies,
  only: AccountRef[] | null,
  period: Period,
  format: ExportFormat,
) {
  const { store } = deps;
  const books = await readLedgers(deps, only);
  const nameOf = await readNames(store);

  async function* pages() {
    for (const { chain, ledger } of books) {
      let page = await store.history.withBalances(ledger, period, 0, PAGE_SIZE);
      for (let last = page.at(-1); last; last = page.at(-1)) {
        file.entries += page.length;
        yield page.map((entry) => lineOf(entry, chain, nameOf));
        page = await store.history.withBalances(ledger, period, last.id, PAGE_SIZE);
      }
    }
  }

  const content = format === 'csv' ? csvOf(COLUMNS, pages()) : jsonOf(period, pages());
  const file = { content, entries: 0, caveats: books.flatMap(caveatsOf) };
  return file;
}

async function readLedgers(
  { store, chains }: Dependencies,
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
        const ledger = ledgers.find(
          (each) => each.chainRid === chain.rid && each.accountId === account.accountId,
        );
        if (!ledger) throw new HistoryNotReadError(account.name);
        return { chain, account, ledger };
      }),
  );
}

function caveatsOf({ chain, account, ledger }: AccountLedger): string[] {
  if (chain.trouble) {
    return [
      `${chain.name} could not be read just now, so the history of ${account.name} is as of ${timeInWords(BigInt(ledger.readAt))}.`,
    ];
  }
  const booked = ledger.balances.map(({ asset, amount }) => ({ asset, amount: -amount }));
  return tally([...account.balances, ...booked])
    .filter(({ amount }) => amount !== 0n)
    .map(({ asset, amount }) => {
      const difference = formatBalance({ asset, amount: amount < 0n ? -amount : amount });
      return `${account.name} holds ${difference} ${amount < 0n ? 'less' : 'more'} than its history adds up to. Either tokens moved just now, or the chain's dapp changed the balance without an entry.`;
    });
}

function lineOf(entry: LedgerEntry & { balance: bigint }, chain: ChainView, nameOf: NameOf): EntryLine {
  const { asset, counterparty, otherChain = null } = entry;
  return {
    time: isoTime(entry.timestamp),
    account: nameOf(entry),
    direction: entry.direction,
    amount: plainAmount(entry.amount, asset.decimals),
    symbol: symbolInFile(asset),
    balance: plainAmount(entry.balance, asset.decimals),
    counterparty: counterparty && nameOf({ chainRid: otherChain ?? chain.rid, accountId: counterparty }),
    note: entry.note,
    memo: entry.memo,
    operation: entry.operation,
    network: chain.network.name,
    chain: chain.name,
    height: entry.height,
    transaction_id: entry.txRid,
    operation_index: entry.opIndex,
    account_id: entry.accountId,
    counterparty_id: counterparty,
    asset_id: asset.id,
    chain_rid: chain.rid,
    counterparty_chain_rid: otherChain,
  };
}

async function* jsonOf({ from, until }: Period, pages: AsyncIterable<EntryLine[]>): AsyncIterable<string> {
  const time = (end: number | null) => (end === null ? null : isoTime(end));
  const head = {
    format: 'latchkey-history',
    version: JSON_VERSION,
    from: time(from),
    until: time(until),
    entries: [],
  };
  yield JSON.stringify(head).slice(0, -']}'.length);
  let separator = '\n';
  for await (const page of pages) {
    yield separator + page.map((line) => JSON.stringify(line)).join(',\n');
    separator = ',\n';
  }
  yield '\n]}\n';
}
