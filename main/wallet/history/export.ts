import type { Exported, ExportFormat, Movement, Period } from '../../../shared/contract/activity.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { Input } from '../../../shared/contract/index.ts';
import type { ChainView } from '../../../shared/contract/networks.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { LedgerEntry } from '../../store/tables/history.ts';
import { entryPages } from '../accounts/entry-pages.ts';
import { csvOf, isoTime, type Line, plainAmount, saveDated, symbolInFile } from '../sheets/writing.ts';
import { KOINLY_COLUMNS, koinlyLine } from './koinly.ts';
import {
  type AccountLedger,
  catchUp,
  gapInWords,
  gapsOf,
  type LedgerDependencies,
  readLedgers,
  stalenessInWords,
} from './ledgers.ts';
import { historyLineOf, movementReader } from './movements.ts';

const JSON_VERSION = 1;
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

type BookedEntry = LedgerEntry & { balance: bigint };

const STAKES_LEFT_OUT =
  'Stakes and their return are left out: those tokens stay yours, and Koinly would book them as sold and bought.';

export async function exportHistory(
  deps: LedgerDependencies,
  { account, period, format }: Input<'activity.export'>,
): Promise<Exported | null> {
  await catchUp(deps, account);
  const file = await historyFile(deps, account && [account], period, format);
  const title = format === 'koinly' ? 'Latchkey history for Koinly' : 'Latchkey history';
  const saved = await saveDated(deps.host, title, format === 'json' ? 'json' : 'csv', file.content);
  return saved && { ...saved, entries: file.entries, caveats: file.caveats };
}

/** What is stored, account by account and oldest first. `entries` and `caveats` are whole once the content is read. */
export async function historyFile(
  deps: LedgerDependencies,
  only: AccountRef[] | null,
  period: Period,
  format: ExportFormat,
) {
  const books = await readLedgers(deps, only);
  const movementOf = await movementReader(deps.store);
  const caveats = books.flatMap(caveatsOf);

  async function* pages<Written>(write: (entry: BookedEntry, chain: ChainView) => Written | []) {
    for (const { chain, ledger } of books) {
      for await (const page of entryPages(deps.store, ledger, period)) {
        const lines = page.flatMap((entry) => write(entry, chain));
        file.entries += lines.length;
        yield lines;
      }
    }
  }

  function forKoinly() {
    // Only a command can ask for several: the window has the user choose one.
    if (books.length > 1)
      throw new LatchkeyError(
        'Koinly reads a file as one wallet, so export each account on each chain by itself. Choose one with --account and --chain.',
      );
    for (const { name, kind } of books.map(({ chain }) => chain.network)) {
      if (kind !== 'mainnet')
        caveats.push(
          `This account is on ${name}, not on Mainnet. Koinly goes by the symbol, and may price these tokens as the real ones.`,
        );
    }
    const lines = pages((entry) => {
      const { kind } = historyLineOf(entry);
      if (kind !== 'stake') return koinlyLine(movementOf(entry), entry.timestamp, kind);
      if (!caveats.includes(STAKES_LEFT_OUT)) caveats.push(STAKES_LEFT_OUT);
      return [];
    });
    return csvOf(KOINLY_COLUMNS, lines, { forExcel: false });
  }

  const own = () => pages((entry, chain) => lineOf(entry, chain, movementOf(entry)));
  const writers = { csv: () => csvOf(COLUMNS, own()), json: () => jsonOf(period, own()), koinly: forKoinly };
  const file = { entries: 0, caveats };
  return Object.assign(file, { content: writers[format]() });
}

function caveatsOf(book: AccountLedger): string[] {
  return book.chain.trouble ? [stalenessInWords(book)] : gapsOf(book).map((gap) => gapInWords(book, gap));
}

function lineOf(entry: BookedEntry, chain: ChainView, named: Movement): EntryLine {
  const { asset, counterparty, otherChain = null } = entry;
  return {
    time: isoTime(entry.timestamp),
    account: named.account.name,
    direction: entry.direction,
    amount: plainAmount(entry.amount, asset.decimals),
    symbol: symbolInFile(asset),
    balance: plainAmount(entry.balance, asset.decimals),
    counterparty: named.counterparty?.name ?? null,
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
