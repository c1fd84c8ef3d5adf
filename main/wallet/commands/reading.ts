import type { Balance } from '../../../shared/assets.ts';
import type { CommandOf, CommandResults, ListedMovement, TokenAmount } from '../../../shared/commands.ts';
import type { ActivityCursor } from '../../../shared/contract/activity.ts';
import { type AccountRef, refOf } from '../../../shared/contract/call.ts';
import type { Output } from '../../../shared/contract/index.ts';
import { historyFile } from '../history/export.ts';
import { isoTime, plainAmount, symbolInFile } from '../sheets/writing.ts';
import { type CommandDependencies, type Run, withProgress } from './caller.ts';
import { accountsOf, type CallerAccount, chainsOf, checkAnswered, labelOf, noSuchAccount } from './names.ts';

type Reading = CommandOf<'accounts' | 'balance' | 'history' | 'export'>;

export function tokenAmount({ asset, amount }: Balance): TokenAmount {
  return {
    amount: plainAmount(amount, asset.decimals),
    units: String(amount),
    symbol: symbolInFile(asset),
    assetId: asset.id,
  };
}

export async function listAccounts(run: Run, command: Reading) {
  const accounts = (await freshAccounts(run, command)).map(({ accountId, name, chain, keys }) => ({
    id: accountId,
    name,
    chain: labelOf(chain),
    keys,
    open: name !== null,
  }));
  return { accounts };
}

export async function listBalances(run: Run, command: Reading) {
  const accounts = await freshAccounts(run, command);
  const views = await run.deps.call('accounts.list', {});
  const balances = views
    .filter(({ id, chain }) => accounts.some((each) => each.accountId === id && each.chainRid === chain.rid))
    .flatMap(({ id, name, chain, balances }) =>
      balances.map((balance) => ({ ...tokenAmount(balance), account: { id, name }, chain: labelOf(chain) })),
    );
  return { balances };
}

/** Newest first. */
export async function listHistory(run: Run, command: CommandOf<'history'>) {
  const accounts = await freshAccounts(run, command);
  const entries = await Promise.all(accounts.map((account) => movementsOf(run.deps, account, command.limit)));
  const newestFirst = entries.flat().sort((a, b) => (b.time ?? '').localeCompare(a.time ?? ''));
  return { entries: newestFirst.slice(0, command.limit) };
}

export async function exportBooks(run: Run, command: CommandOf<'export'>): Promise<CommandResults['export']> {
  const { format, from, until } = command;
  const accounts = await freshAccounts(run, command);
  const file = await historyFile(run.deps, accounts, { from, until }, format);
  let content = '';
  for await (const part of file.content) {
    content += part;
    run.caller.tell({ doing: `Exporting: ${file.entries} entries` });
  }
  return { content, entries: file.entries, caveats: file.caveats };
}

export function historyProgress({ historyReader }: CommandDependencies, accounts: AccountRef[]): string {
  const read = accounts.reduce((sum, account) => sum + (historyReader.progressOf(refOf(account)) ?? 0), 0);
  return read > 0 ? `Reading the history: ${read} entries` : 'Reading the chain';
}

/** The accounts that were asked about, as their chains have them now. */
async function freshAccounts({ deps, caller }: Run, command: Reading) {
  await caller.unlocked?.();
  const chosen = await accountsOf(deps, caller, command);
  const rids = [...new Set(chosen.map(({ chainRid }) => chainRid))];
  const needsHistory = command.name === 'history' || command.name === 'export';
  const readings = rids.map((rid) => (needsHistory ? deps.sync.catchUp(rid) : deps.sync.refresh(rid)));
  await withProgress(caller, () => historyProgress(deps, chosen), Promise.all(readings));
  const accounts = await accountsOf(deps, caller, command);
  const asked =
    accounts.length > 0 ? accounts.map(({ chain }) => chain) : await chainsOf(deps, caller, command);
  asked.forEach(checkAnswered);
  if (accounts.length === 0) throw noSuchAccount(command);
  return accounts;
}

async function movementsOf({ call }: CommandDependencies, account: CallerAccount, limit: number) {
  const found: ListedMovement[] = [];
  let after: ActivityCursor | null = null;
  do {
    const { items, next }: Output<'activity.list'> = await call('activity.list', {
      account: refOf(account),
      after,
    });
    for (const item of items) {
      if (item.kind !== 'movement') continue;
      const { title, direction, account: own, counterparty, memo, txRid, height } = item.movement;
      found.push({
        ...{ time: isoTime(item.timestamp), title, direction, ...tokenAmount(item.movement) },
        ...{ account: own, chain: labelOf(account.chain), counterparty, memo, txRid, height },
      });
    }
    after = next;
  } while (after && found.length < limit);
  return found;
}
