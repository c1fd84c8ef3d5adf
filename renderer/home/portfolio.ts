import { type Asset, type Balance, isWellKnown, plainSymbol } from '../../shared/assets.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { AttentionView } from '../../shared/contract/attention.ts';
import type { CrossChainTransferView } from '../../shared/contract/cross-chain.ts';
import type { ChainView } from '../../shared/contract/networks.ts';
import type { AccountId, ChainRid } from '../../shared/ids.ts';
import { REAL_FIRST } from '../../shared/real-first.ts';

export const PARTS = ['free', 'staked', 'locked', 'on its way'] as const;
type Part = (typeof PARTS)[number];
export type Amounts = Record<Part, bigint>;

/** What one id has of one asset on one chain. There is no `account` until it is opened there. */
export interface Holding {
  chain: ChainView;
  accountId: AccountId;
  account: AccountView | undefined;
  amounts: Amounts;
}

export interface PortfolioRow {
  key: string;
  asset: Asset;
  amounts: Amounts;
  holdings: Holding[];
  /** The chains whose part is missing from `amounts`, because the user has hidden the asset there. */
  hiddenOn: ChainView[];
  isUnsolicited: boolean;
  /** Another row beside it has its symbol. */
  hasNamesake: boolean;
}

/** Sums never cross a network, nor take in what the user only watches. */
export interface Portfolio {
  key: string;
  network: ChainView['network'];
  isWatched: boolean;
  rows: PortfolioRow[];
}

interface Entry extends Omit<Holding, 'amounts'> {
  asset: Asset;
  part: Part;
  amount: bigint;
}

export function totalOf(amounts: Amounts): bigint {
  return PARTS.reduce((sum, part) => sum + amounts[part], 0n);
}

export function portfoliosOf(
  accounts: AccountView[],
  chains: ChainView[],
  transfers: CrossChainTransferView[],
  attention: AttentionView[],
): Portfolio[] {
  const ownIds = new Set(accounts.filter(({ keys }) => keys.length > 0).map(({ id }) => id));
  const deposits = attention.filter((item) => item.kind === 'deposit');
  for (const { accountId } of deposits) ownIds.add(accountId);
  const isWatched = ({ account, accountId }: Pick<Entry, 'account' | 'accountId'>) =>
    account ? account.keys.length === 0 : !ownIds.has(accountId);

  const accountOn = (rid: ChainRid | undefined, accountId: AccountId) =>
    accounts.find(({ chain, id }) => chain.rid === rid && id === accountId);

  function arriving(chain: ChainView | undefined, accountId: AccountId, { asset, amount }: Balance): Entry[] {
    const account = accountOn(chain?.rid, accountId);
    const isKnown = account !== undefined || ownIds.has(accountId);
    return chain && isKnown ? [{ chain, accountId, account, asset, amount, part: 'on its way' }] : [];
  }

  function inTransit(transfer: CrossChainTransferView) {
    const {
      chain,
      from,
      to,
      toChain,
      route,
      progress: { state, reached },
    } = transfer;
    if (state === 'closing' || state === 'arrived' || state === 'refunded') return [];
    if (state === 'returning' || state === 'overdue') return arriving(chain, from, transfer);
    // On the last chain they are in the account's balance, or in a deposit, however long the transfer stays open.
    const isCounted =
      accountOn(toChain, to.id) ||
      deposits.some((each) => each.chain.rid === toChain && each.accountId === to.id && each.amounts);
    if (reached === route.length - 1 && isCounted) return [];
    return arriving(
      chains.find(({ rid }) => rid === toChain),
      to.id,
      transfer,
    );
  }

  const entries = [
    ...accounts.flatMap(entriesOf),
    ...transfers.flatMap(inTransit),
    ...deposits.flatMap(({ chain, accountId, amounts }) =>
      accountOn(chain.rid, accountId)
        ? []
        : (amounts ?? []).flatMap((each) => arriving(chain, accountId, each)),
    ),
  ].filter(({ amount }) => amount > 0n);

  const rank = ({ network, isWatched }: Portfolio) =>
    REAL_FIRST.indexOf(network.kind) * 2 + Number(isWatched);
  const keyOf = (place: Omit<Holding, 'amounts'>) => `${place.chain.network.id} ${isWatched(place)}`;
  const hiding = Map.groupBy(
    accounts.filter(({ hidden }) => hidden.length > 0),
    (account) => keyOf({ chain: account.chain, accountId: account.id, account }),
  );
  return groupsOf(entries, keyOf)
    .map(({ key, first, all }) => ({
      key,
      network: first.chain.network,
      isWatched: isWatched(first),
      rows: rowsOf(all, hiding.get(key) ?? []),
    }))
    .sort((a, b) => rank(a) - rank(b));
}

function entriesOf(account: AccountView): Entry[] {
  const { chain, id: accountId, balances, locked, stake, freeToStake } = account;
  const entry = (part: Part, asset: Asset, amount: bigint) => ({
    chain,
    accountId,
    account,
    part,
    asset,
    amount,
  });
  const entries = [
    ...balances.map(({ asset, amount }) => entry('free', asset, amount)),
    ...locked.map(({ asset, amount }) => entry('locked', asset, amount)),
  ];
  if (stake?.kind !== 'stake' || stake.parts.length === 0) return entries;
  // A stake shows even if its asset is hidden, and then the total must hold the free part too.
  const isHidden = !balances.some(({ asset }) => asset.id === stake.asset.id);
  return [
    ...entries,
    ...(isHidden ? [entry('free', stake.asset, freeToStake)] : []),
    ...stake.parts.map(({ amount }) => entry('staked', stake.asset, amount)),
  ];
}

/** A chain can register any id with facts of its own, so the id alone does not make two amounts addable. */
const assetKey = ({ id, issuer, decimals, symbol }: Asset) => [id, issuer, decimals, symbol].join(' ');

function rowsOf(entries: Entry[], hiding: AccountView[]): PortfolioRow[] {
  const byAsset = groupsOf(entries, ({ asset }) => assetKey(asset));
  const symbolKey = ({ symbol }: Asset) => plainSymbol(symbol).toUpperCase();
  const bySymbol = Map.groupBy(byAsset, ({ first }) => symbolKey(first.asset));
  return byAsset
    .map(({ key, first, all }) => ({
      key,
      asset: (all.find(({ asset }) => asset.hasOlderNamesake) ?? first).asset,
      amounts: sumOf(all),
      holdings: groupsOf(all, ({ chain, accountId }) => chain.rid + accountId).map(
        ({ first: { chain, accountId, account }, all }) => ({
          chain,
          accountId,
          account,
          amounts: sumOf(all),
        }),
      ),
      hiddenOn: chainsHiding(key, hiding, all),
      isUnsolicited: all.every(
        ({ part, account, asset }) => part === 'free' && account?.unsolicited.includes(asset.id),
      ),
      hasNamesake: bySymbol.get(symbolKey(first.asset))?.length !== 1,
    }))
    .sort(
      (a, b) =>
        Number(isWellKnown(b.asset)) - Number(isWellKnown(a.asset)) ||
        a.asset.symbol.localeCompare(b.asset.symbol),
    );
}

/** Where the asset is staked, it is counted although it is hidden. */
function chainsHiding(key: string, accounts: AccountView[], counted: Entry[]): ChainView[] {
  const missing = accounts.filter(
    (account) =>
      account.hidden.some((asset) => assetKey(asset) === key) &&
      !counted.some((each) => each.account === account && each.part === 'staked'),
  );
  return [...new Map(missing.map(({ chain }) => [chain.rid, chain])).values()];
}

function sumOf(entries: Entry[]): Amounts {
  const amounts = { free: 0n, staked: 0n, locked: 0n, 'on its way': 0n };
  for (const { part, amount } of entries) amounts[part] += amount;
  return amounts;
}

function groupsOf(entries: Entry[], keyOf: (entry: Entry) => string) {
  return [...Map.groupBy(entries, keyOf)].flatMap(([key, all]) =>
    all[0] ? { key, first: all[0], all } : [],
  );
}
