import { fromHex } from '../../shared/bytes.ts';
import type { GtvDict, GtvInput } from '../postchain/gtv/value.ts';
import { type HashVersion, merkleHash } from '../postchain/merkle.ts';
import { publicKeyOf } from '../postchain/signature.ts';
import {
  type ChainDefinition,
  type ChainIdentity,
  ICCF,
  ridIn,
  STANDARD_OPERATIONS,
} from './chain/definition.ts';
import { Module } from './dapp/module.ts';
import { memos } from './dapps/memos.ts';
import { vouchers } from './dapps/vouchers.ts';
import { workshop } from './dapps/workshop.ts';
import { economyChain } from './economy/chain.ts';
import { ft3 } from './ft3/library.ts';
import { crosschain } from './ft4/crosschain/library.ts';
import { ft4 } from './ft4/library.ts';
import { depositModules, transferOpenStrategy } from './ft4/strategies/deposits.ts';
import { feeStrategy } from './ft4/strategies/fees.ts';
import { openStrategy } from './ft4/strategies/registration.ts';
import { subscriptionStrategy } from './ft4/strategies/subscriptions.ts';
import { ADMIN_KEY } from './keys.ts';

const TOKEN = { name: 'Practice Token', symbol: 'PLAY', decimals: 6 };
const TRAVEL_TOKEN = { ...TOKEN, name: 'Travel Token', symbol: 'TRIP' };
const ONE_TOKEN = 10n ** BigInt(TOKEN.decimals);
const FAUCET_TOKENS = 1000;

/** Ids hash alike in both versions. */
const idOf = (value: GtvInput) => merkleHash(value, 2);

const SHOP_SIGNER = publicKeyOf(idOf('Practice shop'));

const main = new Module('main');
// Chain time stands still between blocks, and anyone may move it on with this.
main.operation('tick', {}, () => {});

interface Ft4Options {
  hashVersion: HashVersion;
  issues?: typeof TOKEN;
  modules: Module[];
  moduleArgs: GtvDict;
}

/** An FT4 chain with open and admin registration, its own token, the shop and a faucet. */
function practiceChain(
  { iid, name, rid }: ChainIdentity,
  { hashVersion, issues = TOKEN, modules, moduleArgs }: Ft4Options,
): ChainDefinition {
  const token = idOf([issues.name, fromHex(rid)]);
  const admin = { 'lib.ft4.core.admin': { admin_pubkey: publicKeyOf(ADMIN_KEY) } };
  return {
    iid,
    name,
    rid,
    library: 'ft4',
    modules: [main, ...ft4, ...crosschain, openStrategy, ...modules],
    configuration: {
      ...(hashVersion > 1 && { features: { merkle_hash_version: hashVersion } }),
      gtx: {
        modules: [STANDARD_OPERATIONS, ICCF],
        rell: { modules: [main.name], moduleArgs: { ...admin, ...moduleArgs } },
      },
    },
    setUp: [
      { name: 'ft4.admin.register_asset', args: [issues.name, issues.symbol, issues.decimals, ''] },
      { name: 'ft4.admin.register_account', args: [[0, [['A', 'T'], SHOP_SIGNER], null]] },
    ],
    faucet: (accountId) => ({
      name: 'ft4.admin.mint',
      args: [accountId, token, BigInt(FAUCET_TOKENS) * ONE_TOKEN],
    }),
    shop: idOf(SHOP_SIGNER),
  };
}

/** The same on FT3, whose assets have only a name. Minting there leaves no history, so the faucet is an account. */
function ft3Chain({ iid, name, rid }: ChainIdentity): ChainDefinition {
  const asset = [TOKEN.symbol, fromHex(rid)];
  const token = idOf(asset);
  // A new account's key must sign, and `setUp` has the admin's alone. Other flags make another account.
  const key = publicKeyOf(ADMIN_KEY);
  const heldByAdmin = (flags: string[]) => ['S', [key], [flags, key], null];
  const [faucet, shop] = [heldByAdmin(['T']), heldByAdmin(['A', 'T'])];
  const source = idOf(faucet);
  const info = {
    my_blockchain_name: name,
    my_blockchain_website: 'https://example.org',
    my_blockchain_description: 'A practice chain with FT3, the token library before FT4.',
    rate_limit_active: 0,
    rate_limit_max_points: 10,
    rate_limit_recovery_time: 5000,
    rate_limit_points_at_account_creation: 1,
  };
  return {
    iid,
    name,
    rid,
    library: 'ft3',
    modules: [main, ...ft3],
    configuration: {
      gtx: {
        modules: [STANDARD_OPERATIONS],
        rell: { modules: [main.name], moduleArgs: { 'lib.ft3.core': info } },
      },
    },
    setUp: [
      { name: 'ft3.dev_register_asset', args: asset },
      ...[faucet, shop].map((descriptor) => ({ name: 'ft3.dev_register_account', args: [descriptor] })),
      { name: 'ft3.dev_give_balance', args: [token, source, FAUCET_TOKENS * 1_000_000_000] },
    ],
    faucet: (accountId) => ({
      name: 'ft3.transfer',
      args: [[[source, token, source, FAUCET_TOKENS, []]], [[accountId, token, FAUCET_TOKENS, []]]],
    }),
    shop: idOf(shop),
  };
}

/** The dapps, by the names under which a `config.template.xml` can run them. */
export const practiceApps = {
  practice: (identity: ChainIdentity) =>
    practiceChain(identity, {
      hashVersion: 1,
      modules: [],
      moduleArgs: { 'lib.ft4.core.accounts': { rate_limit: { active: 0 } } },
    }),
  workshop: (identity: ChainIdentity) =>
    practiceChain(identity, {
      hashVersion: 2,
      modules: [
        ...depositModules,
        transferOpenStrategy,
        feeStrategy,
        subscriptionStrategy,
        memos,
        vouchers,
        workshop,
      ],
      moduleArgs: {
        'lib.ft4.core.accounts': {
          rate_limit: { active: 1, max_points: 100, recovery_time: 1000, points_at_account_creation: 100 },
        },
        'lib.ft4.core.auth': { evm_signatures_authorized_operations: ['workshop.register'] },
        'lib.ft4.core.accounts.strategies.transfer': {
          rules: [
            {
              sender_blockchain: '*',
              sender: '*',
              recipient: '*',
              asset: [{ name: TOKEN.name, min_amount: 10n * ONE_TOKEN }],
              timeout_days: 1,
              strategy: ['open', 'fee', 'subscription'],
            },
          ],
        },
        'lib.ft4.core.accounts.strategies.transfer.fee': {
          asset: [{ name: TOKEN.name, amount: 5n * ONE_TOKEN }],
        },
        'lib.ft4.core.accounts.strategies.transfer.subscription': {
          asset: [{ name: TOKEN.name, amount: 2n * ONE_TOKEN }],
          subscription_period_days: 30,
          free_operations: ['ft4.delete_auth_descriptor', 'ft4.delete_auth_descriptors_for_signer'],
        },
      },
    }),
  classic: ft3Chain,
};

/** It opens an account for any deposit. */
const HARBOUR: Ft4Options = {
  hashVersion: 1,
  issues: TRAVEL_TOKEN,
  modules: [...depositModules, transferOpenStrategy],
  moduleArgs: {
    'lib.ft4.core.accounts': { rate_limit: { active: 0 } },
    'lib.ft4.core.accounts.strategies.transfer': {
      rules: [
        {
          sender_blockchain: '*',
          sender: '*',
          recipient: '*',
          asset: '*',
          timeout_days: 1,
          strategy: 'open',
        },
      ],
    },
  },
};

/** The chain, with a token registered that comes straight from its issuer. */
function withForeignAsset(
  chain: ChainDefinition,
  { name, symbol, decimals }: typeof TOKEN,
  from: ChainIdentity,
): ChainDefinition {
  const issuer = fromHex(from.rid);
  const args = [idOf([name, issuer]), name, symbol, decimals, issuer, '', 'ft4', new Uint8Array(), issuer];
  return { ...chain, setUp: [...(chain.setUp ?? []), { name: 'ft4.admin.register_crosschain_asset', args }] };
}

/** The travel token's way from Practice to Workshop has two hops. */
export function practiceChainsOf(sandbox?: string): ChainDefinition[] {
  const identityOf = (iid: number, name: string): ChainIdentity => ({ iid, name, rid: ridIn(sandbox, iid) });
  const practice = practiceApps.practice(identityOf(1, 'Practice'));
  const harbour = practiceChain(identityOf(4, 'Harbour'), HARBOUR);
  return [
    withForeignAsset(practice, TRAVEL_TOKEN, harbour),
    withForeignAsset(practiceApps.workshop(identityOf(2, 'Workshop')), TRAVEL_TOKEN, harbour),
    practiceApps.classic(identityOf(3, 'Classic')),
    withForeignAsset(harbour, TOKEN, practice),
    economyChain(identityOf(5, 'Economy')),
  ];
}
