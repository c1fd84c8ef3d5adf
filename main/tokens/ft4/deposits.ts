import * as z from 'zod';
import type { Balance } from '../../../shared/assets.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import type { DepositOffer } from '../../../shared/contract/registration.ts';
import { type AccountId, AssetId } from '../../../shared/ids.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { bytes, flag, shortText } from '../../postchain/shapes.ts';
import { ifOffered } from '../optional.ts';
import type { Tokens } from '../tokens.ts';
import { allItems } from './pages.ts';
import { readPrices, readSubscriptionPeriod, withAssets } from './prices.ts';
import { allowedAssetsReply, amountReply } from './replies.ts';

/** By FT4's name for each, which also ends the name of its operation. */
export const STRATEGIES = { deposit: 'open', fee: 'fee', subscription: 'subscription' } as const;
const KINDS = ['deposit', 'fee', 'subscription'] as const;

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
export const depositRow = z
  .object({ asset_id: AssetId, amount: amountReply, state: shortText })
  .nullable()
  .catch(null);

export async function readDepositOffers(client: ChainClient, tokens: Tokens, enabled: string[]) {
  const kinds = KINDS.filter((kind) => enabled.includes(`ft4.ras_transfer_${STRATEGIES[kind]}`));
  if (kinds.length === 0) return [];
  const rules = await readTransferRules(client);
  const offers = kinds.map(async (kind): Promise<DepositOffer[]> => {
    const leading = rules.filter(({ strategies }) => strategies.includes(STRATEGIES[kind]));
    // Where anyone qualifies, the amounts are those that hold for anyone.
    const forAll = leading.filter((rule) => isForAll(rule, client));
    const counted = forAll.length > 0 ? forAll : leading;
    const anyAsset = counted.some(({ allow_all_assets }) => allow_all_assets);
    const minimums = anyAsset ? null : await lowestMinimums(client, tokens, counted);
    const choices = choicesOf(minimums, kind === 'deposit' ? null : await readPrices(client, tokens, kind));
    if (choices.length === 0 && !(anyAsset && kind === 'deposit')) return [];
    const periodMs = kind === 'subscription' ? await readSubscriptionPeriod(client) : null;
    return [{ kind, choices, periodMs, restricted: forAll.length === 0 }];
  });
  return (await Promise.all(offers)).flat();
}

export async function readDeposits(client: ChainClient, tokens: Tokens, account: AccountId) {
  const recipient_id = fromHex(account);
  const filter = { account_creation_transfer_filter: [null, null, null, recipient_id] };
  const [strategies, rows] = await Promise.all([
    client.query(
      'ft4.get_pending_transfer_strategies',
      { recipient_id, filter: null },
      { shape: z.array(shortText) },
    ),
    ifOffered(allItems(client, 'ft4.get_account_creation_transfers_filtered', filter, depositRow), [null]),
  ]);
  const waiting = rows.flatMap((row) => (row?.state === 'pending' ? row : []));
  const totals = [...Map.groupBy(waiting, ({ asset_id }) => asset_id)].map(([asset_id, group]) => ({
    asset_id,
    amount: group.reduce((sum, { amount }) => sum + amount, 0n),
  }));
  return {
    qualifies: KINDS.filter((kind) => strategies.includes(STRATEGIES[kind])),
    amounts: rows.includes(null) ? null : await withAssets(tokens, totals),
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
