import { fromHex } from '../../../shared/bytes.ts';
import type { GtvInput } from '../../postchain/gtv/value.ts';
import { merkleHash } from '../../postchain/merkle.ts';
import { publicKeyOf } from '../../postchain/signature.ts';
import { type ChainDefinition, type ChainIdentity, ICCF, STANDARD_OPERATIONS } from '../chain/definition.ts';
import { memos } from '../dapps/memos.ts';
import { crosschain } from '../ft4/crosschain/library.ts';
import { ft4 } from '../ft4/library.ts';
import { depositModules, transferOpenStrategy } from '../ft4/strategies/deposits.ts';
import { feeStrategy } from '../ft4/strategies/fees.ts';
import { ADMIN_KEY } from '../keys.ts';
import { ECONOMY, economyModel, systemAccountId } from './model.ts';
import { stakingOperations } from './operations.ts';
import { BRIDGES, economyPractice } from './practice.ts';
import { providerModel } from './providers.ts';
import { stakingQueries } from './queries.ts';
import { nextBlockAt, payouts } from './rewards.ts';
import { stakeModel } from './stakes.ts';

const NAME = 'Practice Chromia';
const ONE_TOKEN = 1_000_000n;
const PRICE = 10n * ONE_TOKEN;
const DEPOSIT = 1000n * ONE_TOKEN;
const MINUTE = 60_000;
const PROVIDERS = ['Aurora Nodes', 'Birch Hosting', 'Cedar Validators'];

const hash = (value: GtvInput) => merkleHash(value, 2);

const modules = [
  [
    economyModel,
    providerModel,
    stakeModel,
    stakingOperations,
    payouts,
    stakingQueries,
    economyPractice,
    memos,
  ],
  // As on mainnet, FT4 has no admin and no locking here.
  [...ft4, ...crosschain].filter(({ name }) => !/\.(?:admin|locking)\b/.test(name)),
  [...depositModules, feeStrategy, transferOpenStrategy],
].flat();

/** An economy chain with mainnet's rules for opening an account and for staking, but with waits of minutes. */
export function economyChain(identity: ChainIdentity): ChainDefinition {
  const fromAnyone = { sender: '*', recipient: '*', asset: [{ name: NAME, min_amount: PRICE }] };
  const moduleArgs = {
    'lib.ft4.core.accounts': {
      rate_limit: { active: 1, max_points: 20, recovery_time: 5000, points_at_account_creation: 1 },
    },
    'lib.ft4.core.accounts.strategies.transfer': {
      rules: [
        { ...fromAnyone, sender_blockchain: Object.values(BRIDGES), timeout_days: 10, strategy: 'open' },
        { ...fromAnyone, sender_blockchain: '*', timeout_days: 1, strategy: 'fee' },
      ],
    },
    'lib.ft4.core.accounts.strategies.transfer.fee': {
      asset: [{ name: NAME, amount: PRICE }],
      fee_account: systemAccountId({ hash, chainRid: fromHex(identity.rid) }, 'REWARD_POOL'),
    },
    [ECONOMY]: {
      asset_name: NAME,
      asset_symbol: 'pCHR',
      asset_decimals: 6,
      pool_amount_to_mint: 1_000_000_000n * ONE_TOKEN,
      admin_pubkey: publicKeyOf(ADMIN_KEY),
      staking_withdrawal_delay_ms: 4 * MINUTE,
      staking_delegation_delay_ms: 2 * MINUTE,
      staking_rewards_payout_interval_ms: MINUTE,
      staking_default_rewards_share: '0.1',
      practice_provider_earnings: ONE_TOKEN,
    },
  };
  return {
    ...identity,
    library: 'ft4',
    role: 'economy',
    modules,
    configuration: {
      features: { merkle_hash_version: 2 },
      gtx: { modules: [STANDARD_OPERATIONS, ICCF], rell: { modules: [ECONOMY], moduleArgs } },
    },
    setUp: [
      { name: 'init', args: [] },
      ...PROVIDERS.map((name) => ({
        name: 'practice_provider',
        args: [
          publicKeyOf(hash(name)),
          name,
          `https://${name.toLowerCase().replace(' ', '-')}.example`,
          0,
          1,
          1,
        ],
      })),
    ],
    faucet: (accountId) => ({ name: 'practice_transfer', args: [accountId, DEPOSIT] }),
    bridge: (address) => ({ name: 'practice_bridge_deposit', args: [address, DEPOSIT] }),
    skipWaits: { name: 'practice_skip_waits', args: [] },
    nextBlockAt,
  };
}
