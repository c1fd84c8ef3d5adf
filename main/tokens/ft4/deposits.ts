import * as z from 'zod';
import type { Balance } from '../../../shared/assets.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import type { OperationRef } from '../../../shared/contract/activity.ts';
import {
  type Claim,
  DEPOSIT_KINDS,
  type DepositKind,
  type DepositOffer,
} from '../../../shared/contract/registration.ts';
import { AccountId, AssetId, ChainRid } from '../../../shared/ids.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { bytes, flag, shortText } from '../../postchain/shapes.ts';
import { ifOffered } from '../optional.ts';
import type { DepositParties, DepositWay, WaitingDeposits } from '../registrar.ts';
import type { Tokens } from '../tokens.ts';
import { allItems } from './pages.ts';
import { readPrices, readSubscriptionPeriod, withAssets } from './prices.ts';
import { allowedAssetsReply, amountReply } from './replies.ts';
import { readStrategies } from './strategies.ts';

/** By FT4's name for each, which also ends the name of its operation. */
export const STRATEGIES = { deposit: 'open', fee: 'fee', subscription: 'subscription' } as const;

const allowlist = z.object({ allow_all: flag, allowed_values: z.array(bytes) });
const ruleReply = z.object({
  strategies: z.array(shortText),
  timeout_days: z.int(),
  blockchains: allowlist,
  senders: allowlist,
  recipients: allowlist,
  require_same_address: flag,
  allow_all_assets: flag,
  asset_limits: z.array(z.object({ id: AssetId, min_amount: amountReply })),
});
export type TransferRule = z.output<typeof ruleReply>;

export function readTransferRules(client: ChainClient): Promise<TransferRule[]> {
  return client.query('ft4.get_transfer_rules', {}, { shape: z.array(ruleReply) });
}

/** A row that cannot be read leaves the amounts unknown, and must not keep anyone from their deposit. */
const depositRow = z
  .object({
    sender_blockchain_rid: ChainRid,
    sender_id: AccountId,
    asset_id: AssetId,
    amount: amountReply,
    state: shortText,
  })
  .nullable()
  .catch(null);

/** Those for one id, or those that one operation made. Null on FT4 1.0, which has no list of deposits. */
export function listDeposits(client: ChainClient, of: AccountId | OperationRef) {
  const filter =
    typeof of === 'string' ? [null, null, null, fromHex(of)] : [null, fromHex(of.txRid), of.opIndex, null];
  const args = { account_creation_transfer_filter: filter };
  return ifOffered(allItems(client, 'ft4.get_account_creation_transfers_filtered', args, depositRow), null);
}

function kindsAmong(enabled: string[]): DepositKind[] {
  return DEPOSIT_KINDS.filter((kind) => enabled.includes(`ft4.ras_transfer_${STRATEGIES[kind]}`));
}

/** Where anyone qualifies for a strategy, it has one way, with the amounts that hold for anyone. Otherwise each rule is one. */
export async function readDepositWays(client: ChainClient, tokens: Tokens, enabled: string[]) {
  const kinds = kindsAmong(enabled);
  if (kinds.length === 0) return [];
  const rules = await readTransferRules(client);

  async function wayBy(kind: DepositKind, counted: TransferRule[], parties: DepositParties | null) {
    const anyAsset = counted.some(({ allow_all_assets }) => allow_all_assets);
    const minimums = anyAsset ? null : await lowestMinimums(client, tokens, counted);
    const choices = choicesOf(minimums, kind === 'deposit' ? null : await readPrices(client, tokens, kind));
    if (choices.length === 0 && !(anyAsset && kind === 'deposit')) return [];
    const periodMs = kind === 'subscription' ? await readSubscriptionPeriod(client) : null;
    return [{ kind, choices, periodMs, parties } satisfies DepositWay];
  }
  const ways = kinds.flatMap((kind) => {
    const leading = rules.filter(({ strategies }) => strategies.includes(STRATEGIES[kind]));
    const forAll = leading.filter((rule) => isForAll(rule, client));
    return forAll.length > 0
      ? wayBy(kind, forAll, null)
      : leading.map((rule) => wayBy(kind, [rule], partiesOf(rule)));
  });
  return (await Promise.all(ways)).flat();
}

/** A deposit remembers the strategies of the rules that it met when it was sent. */
export function readPendingStrategies(client: ChainClient, recipient: AccountId): Promise<string[]> {
  const args = { recipient_id: fromHex(recipient), filter: null };
  return ifOffered(
    client.query('ft4.get_pending_transfer_strategies', args, { shape: z.array(shortText) }),
    [],
  );
}

export async function readDeposits(
  client: ChainClient,
  tokens: Tokens,
  account: AccountId,
): Promise<WaitingDeposits | null> {
  const qualified = await readPendingStrategies(client, account);
  if (qualified.length === 0) return null;
  const [amounts, enabled] = await Promise.all([
    readAmounts(client, tokens, account),
    readStrategies(client),
  ]);
  const isCovered = (price: Balance) =>
    amounts?.some(({ asset, amount }) => asset.id === price.asset.id && amount >= price.amount) ?? true;
  const claims = kindsAmong(enabled)
    .filter((kind) => qualified.includes(STRATEGIES[kind]))
    .map(async (kind): Promise<Claim[]> => {
      if (kind === 'deposit') return [{ kind, price: null }];
      return (await readPrices(client, tokens, kind)).filter(isCovered).map((price) => ({ kind, price }));
    });
  return { amounts, claims: (await Promise.all(claims)).flat() };
}

async function readAmounts(
  client: ChainClient,
  tokens: Tokens,
  account: AccountId,
): Promise<Balance[] | null> {
  const rows = await listDeposits(client, account);
  if (!rows || rows.includes(null)) return null;
  const waiting = rows.flatMap((row) => (row?.state === 'pending' ? row : []));
  const totals = [...Map.groupBy(waiting, ({ asset_id }) => asset_id)].map(([asset_id, group]) => ({
    asset_id,
    amount: group.reduce((sum, { amount }) => sum + amount, 0n),
  }));
  return withAssets(tokens, totals);
}

function partiesOf({ blockchains, senders, recipients, require_same_address }: TransferRule): DepositParties {
  const listed = ({ allow_all, allowed_values }: TransferRule['senders']) =>
    allow_all ? null : allowed_values.map(toHex);
  return {
    chains: listed(blockchains),
    senders: listed(senders),
    recipients: listed(recipients),
    sameId: require_same_address,
  };
}

function isForAll(
  { blockchains, senders, recipients, require_same_address }: TransferRule,
  client: ChainClient,
) {
  const fromHere = blockchains.allow_all || blockchains.allowed_values.map(toHex).includes(client.chainRid);
  return fromHere && senders.allow_all && recipients.allow_all && !require_same_address;
}

/** FT4 leaves out of a rule the limits that were configured by id. Asking as a party that it admits shows them. */
async function lowestMinimums(
  client: ChainClient,
  tokens: Tokens,
  rules: TransferRule[],
): Promise<Balance[]> {
  const anyone = new Uint8Array(32);
  const limits = rules.map(async ({ asset_limits, blockchains, senders, recipients }) => {
    if (asset_limits.length > 0)
      return asset_limits.map(({ id, min_amount }) => ({ asset_id: id, min_amount }));
    const parties = {
      sender_blockchain_rid: blockchains.allowed_values[0] ?? fromHex(client.chainRid),
      sender_id: senders.allowed_values[0] ?? anyone,
      recipient_id: recipients.allowed_values[0] ?? anyone,
    };
    return (await client.query('ft4.get_allowed_assets', parties, { shape: allowedAssetsReply })) ?? [];
  });
  const byAsset = Map.groupBy((await Promise.all(limits)).flat(), ({ asset_id }) => asset_id);
  return withAssets(
    tokens,
    [...byAsset].map(([asset_id, group]) => ({
      asset_id,
      amount: group.reduce((a, b) => (b.min_amount < a.min_amount ? b : a)).min_amount,
    })),
  );
}

/** The price is taken from the deposit, so the deposit must cover it as well as the minimum. */
function choicesOf(minimums: Balance[] | null, prices: Balance[] | null): DepositOffer['choices'] {
  return (prices ?? minimums ?? []).flatMap(({ asset, amount }) => {
    const minimum = minimums ? minimums.find((each) => each.asset.id === asset.id)?.amount : 0n;
    if (minimum === undefined) return [];
    const price = prices ? amount : 0n;
    return { asset, price, least: (minimum > price ? minimum : price) || 1n };
  });
}
