import { fromHex, toHex } from '../../../shared/bytes.ts';
import { DAY_MS } from '../../../shared/time.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { flag } from '../../postchain/shapes.ts';
import { ifOffered } from '../optional.ts';
import type { Tokens, Transfer } from '../tokens.ts';
import type { Unclaimed } from '../unclaimed.ts';
import { Authoriser } from './authorise.ts';
import { listDeposits, readPendingStrategies, readTransferRules, type TransferRule } from './deposits.ts';
import { readOrigins, readSent } from './held.ts';
import { RECALL } from './operations.ts';
import { readPrices } from './prices.ts';

const PAID_KINDS = ['fee', 'subscription'] as const;

export function ft4Unclaimed(client: ChainClient, tokens: Tokens): Unclaimed {
  function matches(rule: TransferRule, { source = client.chainRid, from, to, assetId, amount }: Transfer) {
    const allows = ({ allow_all, allowed_values }: TransferRule['senders'], id: string) =>
      allow_all || allowed_values.map(toHex).includes(id);
    // A rule shows no limits if it takes any asset, and also if it names its assets by id.
    const takesAsset =
      rule.asset_limits.length === 0 ||
      rule.asset_limits.some(({ id, min_amount }) => id === assetId && amount >= min_amount);
    return (
      takesAsset &&
      allows(rule.blockchains, source) &&
      allows(rule.senders, from) &&
      allows(rule.recipients, to) &&
      (!rule.require_same_address || from === to)
    );
  }

  return {
    async delays() {
      const rules = await ifOffered(readTransferRules(client), []);
      if (rules.length === 0) return null;
      return (transfer) => {
        const days = rules.filter((rule) => matches(rule, transfer)).map((rule) => rule.timeout_days);
        return days.length > 0 ? Math.min(...days) * DAY_MS : undefined;
      };
    },

    async openingPrice(transfer) {
      const [rules, isFree] = await Promise.all([
        ifOffered(readTransferRules(client), []),
        tokens.offersOpenRegistration(),
      ]);
      const strategies = rules.filter((rule) => matches(rule, transfer)).flatMap((rule) => rule.strategies);
      const kind = PAID_KINDS.find((each) => strategies.includes(each));
      if (isFree || strategies.includes('open') || !kind) return null;
      const prices = await ifOffered(readPrices(client, tokens, kind), []);
      return prices.find(({ asset }) => asset.id === transfer.assetId) ?? prices[0] ?? null;
    },

    awaits: async (recipient) => (await readPendingStrategies(client, recipient)).length > 0,

    async waits({ source = client.chainRid, from, to, assetId, amount }, place) {
      const rows = await listDeposits(client, place);
      if (rows && !rows.includes(null)) return rows.some((row) => row?.state === 'pending');

      // FT4 1.0 has no such list. It lets only one transfer of an asset wait for an id.
      const terms = {
        sender_blockchain_rid: fromHex(source),
        sender_id: fromHex(from),
        recipient_id: fromHex(to),
        asset_id: fromHex(assetId),
        amount,
      };
      const answers = (await readPendingStrategies(client, to)).map((strategy_name) =>
        client.query(
          'ft4.has_pending_create_account_transfer_for_strategy',
          { strategy_name, ...terms },
          { shape: flag },
        ),
      );
      return (await Promise.all(answers)).includes(true);
    },

    sentIn: (place) => readSent(client, place),
    origins: (account, entries) => readOrigins(client, account, entries),

    planRecall: (sender, { txRid, opIndex }, context) =>
      new Authoriser(client, tokens, context).authorise(sender, {
        name: RECALL,
        args: [fromHex(txRid), opIndex],
      }),
  };
}
