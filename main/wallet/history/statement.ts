import { type Asset, tally } from '../../../shared/assets.ts';
import type { Exported, Movement } from '../../../shared/contract/activity.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { Input } from '../../../shared/contract/index.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { formatTime } from '../../../shared/time.ts';
import { saveAs } from '../../io/files.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import { readActors } from '../accounts/actors.ts';
import { entryPages } from '../accounts/entry-pages.ts';
import {
  type AccountLedger,
  catchUp,
  gapInWords,
  gapsOf,
  type LedgerDependencies,
  readLedgers,
  stalenessInWords,
} from './ledgers.ts';
import { movementReader } from './movements.ts';

/** Some 500 pages. */
const MAX_ENTRIES = 5000;

/** One asset's month. A balance is null where it cannot be vouched for. */
export interface AssetStatement {
  asset: Asset;
  opening: bigint | null;
  received: bigint;
  sent: bigint;
  closing: bigint | null;
  entries: (Movement & { timestamp: number })[];
}

export interface Statement extends Pick<AccountLedger, 'chain' | 'account'> {
  from: number;
  until: number;
  /** The month's end, or when the history was last read if that is earlier. */
  through: number;
  madeAt: number;
  assets: AssetStatement[];
  /** Why anything is missing. */
  caveats: string[];
}

class StatementError extends LatchkeyError {
  override name = 'StatementError';
}

export async function saveStatement(
  deps: LedgerDependencies,
  request: Input<'activity.statement'>,
): Promise<Exported | null> {
  const { host } = deps;
  const statement = await readStatement(deps, request);
  const { statementPage } = await import('./statement-page.ts');
  const name = statement.account.name.replace(/[/\\:*?"<>|\p{C}]/gu, '_');
  const saved = await saveAs(host, `Statement ${request.month} ${name}.pdf`, () =>
    host.desktop.printPdf(statementPage(statement)),
  );
  const entries = statement.assets.reduce((count, { entries }) => count + entries.length, 0);
  return saved && { ...saved, entries, caveats: statement.caveats };
}

/** A balance is the sum of all entries before it. That is true only of a history which adds up to what the chain holds. */
async function readStatement(
  deps: LedgerDependencies,
  { account, month }: Input<'activity.statement'>,
): Promise<Statement> {
  const { store, host } = deps;
  const [year = 0, number = 1] = month.split('-').map(Number);
  const [from, until] = [new Date(year, number - 1).getTime(), new Date(year, number).getTime() - 1];
  const madeAt = host.clock.now();
  if (from > madeAt) throw new StatementError('That month has not begun.');
  await catchUp(deps, account);
  const [book] = await readLedgers(deps, [account]);
  if (!book) throw new StatementError('That account is gone, or its network is off.');
  const { ledger } = book;

  const [movementOf, actors] = await Promise.all([movementReader(store), readActors(store)]);
  const entries: AssetStatement['entries'] = [];
  for await (const page of entryPages(store, ledger, { from, until })) {
    const signed = page.flatMap(({ signedBy, ...entry }) => (signedBy ? { ...entry, signedBy } : []));
    const actorOf = new Map((await actors.of(signed)).map((actor, i) => [signed[i]?.id, actor]));
    entries.push(
      ...page.map((entry) => ({ ...movementOf(entry, actorOf.get(entry.id)), timestamp: entry.timestamp })),
    );
    if (entries.length > MAX_ENTRIES)
      throw new StatementError(
        'That month has over 5,000 entries, which is too many for a statement. Export it as CSV.',
      );
  }

  const gaps = gapsOf(book);
  const isCutShort = ledger.readAt < Math.min(until, madeAt);
  const assets: AssetStatement[] = [];
  for (const { asset } of tally([...ledger.balances, ...gaps])) {
    const own = entries.filter((entry) => entry.asset.id === asset.id);
    const sum = (way: Movement['direction']) =>
      own.reduce((total, { direction, amount }) => (direction === way ? total + amount : total), 0n);
    const [received, sent] = [sum('in'), sum('out')];
    const opening = await store.ledgers.balanceBefore(ledger, asset.id, from);
    const addsUp = !gaps.some((gap) => gap.asset.id === asset.id);
    if (addsUp && opening === 0n && own.length === 0) continue;
    assets.push({
      asset,
      opening: addsUp && ledger.readAt >= from ? opening : null,
      received,
      sent,
      closing: addsUp && !isCutShort ? opening + received - sent : null,
      entries: addsUp ? own : own.map((entry) => ({ ...entry, balance: null })),
    });
  }
  const caveats = [
    ...(isCutShort
      ? [`${stalenessInWords(book)} Later entries are missing, and later balances are not given.`]
      : []),
    ...(isCutShort || until > madeAt ? [] : await lagCaveats(deps, account, until)),
    ...gaps.map((gap) => `${gapInWords(book, gap)} So no balance of that asset is given.`),
  ];
  return { ...book, from, until, through: Math.min(until, ledger.readAt), madeAt, assets, caveats };
}

/** A chain that has rested since before the month's end looks just like a node that is behind. */
async function lagCaveats(
  { chains }: LedgerDependencies,
  { chainRid }: AccountRef,
  until: number,
): Promise<string[]> {
  if ((await chains.view(chainRid)).trouble) return [];
  const last = await (await chains.open(chainRid)).client.lastBlock().catch(ignoreNodeError);
  if (!last || last.timestamp > until) return [];
  return [
    `The chain’s nodes show no block after ${formatTime(last.timestamp)}. The closing balances hold if the chain has rested since, but not if its nodes are behind.`,
  ];
}
