import { equalBytes } from '../../../../shared/bytes.ts';
import type { Gtv } from '../../../postchain/gtv/value.ts';
import { ensure } from '../../dapp/errors.ts';
import { type Context, Module } from '../../dapp/module.ts';
import { struct, tuple } from '../../dapp/records.ts';
import {
  bigInteger,
  boolean,
  bytes,
  gtv,
  integer,
  list,
  nullable,
  text,
  withDefault,
} from '../../dapp/types.ts';
import { type Asset, assets } from '../assets.ts';
import { namesIn } from '../settings.ts';

export const transferRules = new Module('lib.ft4.core.accounts.strategies.transfer', 'ft4');

/** Module arguments name an asset by its id, or by its name and its issuer, which by default is this chain. */
export const assetNaming = {
  id: withDefault(nullable(bytes), null),
  issuing_blockchain_rid: withDefault(nullable(bytes), null),
  name: withDefault(nullable(text), null),
};
type AssetName = { id: Uint8Array | null; issuing_blockchain_rid: Uint8Array | null; name: string | null };

const Allowlist = transferRules.struct('allowlist', { allow_all: boolean, allowed_values: list(bytes) });
const Limit = transferRules.struct('asset_limit', {
  ...assetNaming,
  min_amount: withDefault(bigInteger, 0n),
});

const Rule = transferRules.struct('rule', {
  timeout_days: integer,
  strategies: list(text),
  blockchains: Allowlist,
  senders: Allowlist,
  recipients: Allowlist,
  require_same_address: boolean,
  allow_all_assets: boolean,
  asset_limits: list(Limit),
});

const GivenRule = struct(`${transferRules.name}:module_args_list_element`, {
  sender_blockchain: gtv,
  sender: gtv,
  recipient: gtv,
  asset: gtv,
  timeout_days: integer,
  strategy: gtv,
});

const givenRules = transferRules.arguments(
  transferRules.struct('module_args', { rules: withDefault(gtv, []) }),
  ({ rules }) =>
    list(GivenRule)
      .read(rules, 'lenient')
      .map(({ sender_blockchain, sender, recipient, asset, timeout_days, strategy }) => {
        ensure(
          (sender === 'X') === (recipient === 'X'),
          'X must stand for both the sender and the recipient',
        );
        return {
          timeout_days,
          strategies: namesIn(strategy),
          blockchains: allowlist(oneOrMany(sender_blockchain).filter((chain) => chain !== '$')),
          allowsOwnChain: oneOrMany(sender_blockchain).includes('$'),
          senders: allowlist(oneOrMany(sender)),
          recipients: allowlist(oneOrMany(recipient)),
          require_same_address: sender === 'X',
          allow_all_assets: asset === '*',
          asset_limits: list(Limit).read(asset === '*' ? [] : oneOrMany(asset), 'lenient'),
        };
      }),
);

export function oneOrMany(value: Gtv): Gtv[] {
  return Array.isArray(value) ? value : [value];
}

function allowlist(values: Gtv[]) {
  const allow_all = values.includes('*') || values.includes('X');
  return { allow_all, allowed_values: allow_all ? [] : list(bytes).read(values, 'lenient') };
}

export function namedAsset({ db, chainRid }: Context, { id, name, issuing_blockchain_rid }: AssetName) {
  ensure(id !== null || name !== null, 'An asset in the module arguments needs an id or a name');
  return db.find(assets, id ? { id } : { name, blockchain_rid: issuing_blockchain_rid ?? chainRid });
}

/** The rules with `$` filled in, and each limit's asset looked up. A limit on an unknown asset is dropped. */
function rulesOf(context: Context) {
  return givenRules(context).map(({ allowsOwnChain, blockchains, asset_limits, ...rule }) => ({
    ...rule,
    blockchains: {
      ...blockchains,
      allowed_values: [...(allowsOwnChain ? [context.chainRid] : []), ...blockchains.allowed_values],
    },
    limits: asset_limits.flatMap((limit) => {
      const asset = namedAsset(context, limit);
      return asset ? [{ asset, min_amount: limit.min_amount, isById: limit.id !== null }] : [];
    }),
  }));
}

export const parties = { sender_blockchain_rid: bytes, sender_id: bytes, recipient_id: bytes };
type Parties = Record<keyof typeof parties, Uint8Array>;

function rulesBetween(context: Context, { sender_blockchain_rid, sender_id, recipient_id }: Parties) {
  const allows = ({ allow_all, allowed_values }: ReturnType<typeof allowlist>, id: Uint8Array) =>
    allow_all || allowed_values.some((allowed) => equalBytes(allowed, id));
  return rulesOf(context).filter(
    (rule) =>
      allows(rule.blockchains, sender_blockchain_rid) &&
      allows(rule.senders, sender_id) &&
      allows(rule.recipients, recipient_id) &&
      (!rule.require_same_address || equalBytes(sender_id, recipient_id)),
  );
}

/** The rules under which this transfer may go to an id that has no account. */
export function rulesAllowing(context: Context, between: Parties, asset: Asset, amount: bigint) {
  return rulesBetween(context, between).filter(
    ({ allow_all_assets, limits }) =>
      allow_all_assets ||
      limits.some((limit) => limit.asset.rowid === asset.rowid && amount >= limit.min_amount),
  );
}

transferRules.query('get_transfer_rules', {}, list(Rule), (context) =>
  rulesOf(context).map(({ limits, ...rule }) => ({
    ...rule,
    // FT4 leaves out the limits that were configured by id.
    asset_limits: limits
      .filter(({ isById }) => !isById)
      .map(({ asset: { id, name, blockchain_rid }, min_amount }) => ({
        id,
        name,
        issuing_blockchain_rid: blockchain_rid,
        min_amount,
      })),
  })),
);

// Null means any asset, and an empty list none. Of several limits on one asset, the lowest counts.
transferRules.query(
  'get_allowed_assets',
  parties,
  nullable(list(tuple({ asset_id: bytes, min_amount: bigInteger }))),
  (context, between) => {
    const rules = rulesBetween(context, between);
    if (rules.some((rule) => rule.allow_all_assets)) return null;
    const limits = rules.flatMap((rule) => rule.limits);
    return [...Map.groupBy(limits, ({ asset }) => asset.rowid).values()]
      .map((group) => group.reduce((a, b) => (b.min_amount < a.min_amount ? b : a)))
      .map(({ asset, min_amount }) => ({ asset_id: asset.id, min_amount }));
  },
);
