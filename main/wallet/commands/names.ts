import type { Asset } from '../../../shared/assets.ts';
import { fromTypedHex, toHex } from '../../../shared/bytes.ts';
import type { ChainLabel } from '../../../shared/commands.ts';
import type { Share } from '../../../shared/contract/bridge.ts';
import { type AccountRef, sameAccount } from '../../../shared/contract/call.ts';
import type { ChainView } from '../../../shared/contract/networks.ts';
import { tokensOf } from '../../chain.ts';
import { HeldAssets } from '../payouts/assets.ts';
import { folded, hasId, isId } from '../sheets/cells.ts';
import { quoted } from '../sheets/table.ts';
import { type Caller, type CommandDependencies, CommandError } from './caller.ts';

export interface CallerAccount extends Share {
  chain: ChainView;
  /** Null until it is opened. */
  name: string | null;
}

interface Place {
  account?: string | undefined;
  chain?: string | undefined;
}

export function labelOf({ rid, name, network }: ChainView): ChainLabel {
  return { rid, name, network: network.name };
}

/** An id is never taken for a name: anyone can name a contact or a chain like one. */
export function isCalled(typed: string, name: string | null, ...ids: string[]): boolean {
  if (isId(typed.trim())) return ids.includes(toHex(fromTypedHex(typed)));
  return name !== null && folded(name) === folded(typed.trim());
}

/** What looks like an id is not repeated, since it may be a private key. */
export function described(typed: string): string {
  return hasId(typed) ? 'that id' : `the name ${quoted(typed)}`;
}

export function findChain<Chain extends { rid: string; name: string }>(
  chains: Chain[],
  typed: string,
): Chain {
  const [chain, other] = chains.filter(({ rid, name }) => isCalled(typed, name, rid));
  if (chain && !other) return chain;
  throw new CommandError(
    chain
      ? `Several chains have ${described(typed)}. Give the RID instead.`
      : `No chain that this command can use has ${described(typed)}.`,
  );
}

export async function chainsOf({ chains }: CommandDependencies, caller: Caller, { chain }: Place) {
  const views = (await chains.views()).filter(({ rid }) => caller.chains.includes(rid));
  return chain === undefined ? views : [findChain(views, chain)];
}

/** Those of the caller's accounts that fit what was typed, which may be none. */
export async function accountsOf(
  deps: CommandDependencies,
  caller: Caller,
  place: Place,
): Promise<CallerAccount[]> {
  const [chains, stored] = await Promise.all([chainsOf(deps, caller, place), deps.store.accounts.list()]);
  const { account } = place;
  const all = chains.flatMap((chain) =>
    caller.shares
      .filter(({ chainRid }) => chainRid === chain.rid)
      .map((share) => ({ ...share, chain, name: stored.find(sameAccount(share))?.name ?? null })),
  );
  if (account === undefined) return all;
  // A name from when each chain had its own goes on meaning that chain, as scripts expect.
  const former = all.filter((each) => isCalled(account, stored.find(sameAccount(each))?.formerName ?? null));
  const present = all.filter(({ name, accountId, keys }) => isCalled(account, name, accountId, ...keys));
  if (former.length === 0) return present;
  if (present.every(({ accountId }) => former.some((each) => each.accountId === accountId))) return former;
  throw new CommandError(
    `One account has ${described(account)}, and another had it before. Give the account's id instead.`,
  );
}

export function noSuchAccount({ account }: Place): CommandError {
  const which = account === undefined ? '' : ` with ${described(account)}`;
  return new CommandError(
    `This command can use no account${which}. "latchkey accounts" lists those that it can.`,
  );
}

/** A key that has opened no account counts only where no other fits. */
export function onlyAccount(fitting: CallerAccount[], place: Place): CallerAccount {
  const open = fitting.filter(({ name }) => name !== null);
  const [account, ...others] = open.length > 0 ? open : fitting;
  if (!account) throw noSuchAccount(place);
  if (others.length === 0) return account;
  const listed = [account, ...others].map(({ accountId, chain }) => `${accountId} on ${chain.name}`);
  const option = others.every(({ accountId }) => accountId === account.accountId) ? '--chain' : '--account';
  throw new CommandError(`Choose with ${option}. Several accounts fit: ${listed.join(', ')}.`);
}

/** What was last read of a chain that fails must not pass for the present. */
export function checkAnswered({ name, trouble }: ChainView): void {
  if (trouble)
    throw new CommandError(`${name} cannot be read. ${trouble.message}`, { nodeWords: trouble.nodeWords });
}

export function checkOpen({ name, accountId, chain }: CallerAccount): void {
  if (name !== null) return;
  checkAnswered(chain);
  throw new CommandError(
    `The account ${accountId} has not been opened on ${chain.name}. On a sandbox, "latchkey faucet" opens it.`,
  );
}

/** Among the assets that the account holds, or else the chain's oldest: a command that is repeated may have spent it all. */
export async function findAsset(
  { chains }: CommandDependencies,
  { chainRid, accountId }: AccountRef,
  typed: string,
): Promise<Asset> {
  const tokens = tokensOf(await chains.open(chainRid));
  const held = (await tokens.balances(accountId)).map(({ asset }) => asset);
  const [asset, ...others] = new HeldAssets(held, null).called(typed);
  if (asset && others.length > 0) {
    const ids = [asset, ...others].map(({ id }) => id).join(', ');
    throw new CommandError(`The account holds several assets called ${quoted(typed)}. Give the id: ${ids}.`);
  }
  if (asset) return asset;
  const [listed] = new HeldAssets((await tokens.catalogue?.all()) ?? [], null).called(typed);
  if (listed) return listed;
  throw new CommandError(
    `The account holds no asset with ${described(typed)}. "latchkey balance" lists its own.`,
  );
}
