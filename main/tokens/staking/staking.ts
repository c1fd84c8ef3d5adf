import * as z from 'zod';
import type { Asset } from '../../../shared/assets.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { type AccountId, AssetId, SignerId } from '../../../shared/ids.ts';
import type { Provider, Stake, StakeNetwork, StakePart, StakingWaits } from '../../../shared/staking.ts';
import { chainText, truncated } from '../../../shared/text.ts';
import type { ChainClient } from '../../postchain/client.ts';
import type { GtvDict } from '../../postchain/gtv/value.ts';
import { flag, int64 } from '../../postchain/shapes.ts';
import { moduleArgumentsOf } from '../ft4/settings.ts';
import { ifOffered } from '../optional.ts';
import { AssetChangedError } from '../pinned-assets.ts';
import type { Tokens } from '../tokens.ts';

const MAX_NAME_LENGTH = 60;

const amountReply = z.pipe(int64, z.bigint().nonnegative());
const keyReply = z.nullable(SignerId);
/** A Rell decimal comes as text. */
const fractionReply = z.string().transform(Number).pipe(z.number().min(0));
const ownWords = z.string().transform((text) => truncated(chainText(text.trim()), MAX_NAME_LENGTH));

const providerReply = z
  .object({
    pubkey: SignerId,
    name: ownWords.transform((name) => name.replace(/["“”]/g, "'")),
    url: ownWords,
    staking_rewards_share: fractionReply,
    pending_provider_staking_rewards_share: fractionReply.nullable(),
    pending_provider_staking_rewards_share_scheduled_at: z.int().nullable(),
  })
  .transform(({ pubkey: key, name, url, ...told }): Provider => {
    const share = told.pending_provider_staking_rewards_share;
    const at = told.pending_provider_staking_rewards_share_scheduled_at;
    const nextShare = share === null || at === null ? null : { share, at };
    return { key, name, url, share: told.staking_rewards_share, nextShare };
  });

const changeReply = z
  .object({ pubkey: keyReply, time: z.int(), auto_canceled: z._default(flag, false) })
  .transform(({ pubkey, time, auto_canceled }) => ({ provider: pubkey, at: time, isDropped: auto_canceled }))
  .nullable();

/** With no earlier provider, the key is a placeholder that is no key. */
const previousReply = z.object({ pubkey: z.catch(keyReply, null), auto_undelegated: flag }).nullable();

const wait = z.int().nonnegative().nullable().catch(null);
const waitArguments = z.object({
  staking_withdrawal_delay_ms: z.int().nonnegative(),
  staking_delegation_delay_ms: wait,
  staking_rewards_payout_interval_ms: wait,
});

export class StakingError extends LatchkeyError {
  override name = 'StakingError';
}

/** Reads the staking of a chain for which `hasKnownStaking` holds, under one configuration. */
export class Staking {
  readonly #client: ChainClient;
  readonly #tokens: Tokens;
  #asset: Asset | undefined;
  #waits: StakingWaits | undefined;

  constructor(client: ChainClient, tokens: Tokens) {
    this.#client = client;
    this.#tokens = tokens;
  }

  /** The same, with each answer put to a vote of the nodes. */
  byMajority(): Staking {
    return new Staking(this.#client.byMajority(), this.#tokens);
  }

  async asset(): Promise<Asset> {
    if (this.#asset) return this.#asset;
    const { id } = await this.#ask('get_chr_asset', {}, z.object({ id: AssetId }));
    // What was first seen of the asset is shown whatever a node says now. A review refuses the contradiction.
    const asset = await this.#tokens.asset(id).catch((error) => {
      if (error instanceof AssetChangedError) return error.pinned;
      throw error;
    });
    if (!asset) throw new StakingError('The chain does not have the asset that it names for staking.');
    this.#asset = asset;
    return asset;
  }

  /** No query tells how long a withdrawal takes. The module that has these is named differently from chain to chain. */
  async waits(): Promise<StakingWaits> {
    if (this.#waits) return this.#waits;
    const modules = Object.values(await moduleArgumentsOf(this.#client));
    const told = modules.map((each) => waitArguments.safeParse(each).data).find(Boolean);
    this.#waits = {
      withdrawal: told?.staking_withdrawal_delay_ms ?? null,
      change: told?.staking_delegation_delay_ms ?? null,
      reward: told?.staking_rewards_payout_interval_ms ?? null,
    };
    return this.#waits;
  }

  rate(): Promise<number> {
    return this.#ask('staking_get_current_rate', {}, fractionReply);
  }

  /** The chain also accepts a provider that has been removed, and this list is the only way to tell. */
  providers(): Promise<Provider[]> {
    return this.#ask('get_active_node_providers', {}, z.array(providerReply));
  }

  stakedWith(provider: SignerId): Promise<bigint> {
    return this.#ask(
      'staking_get_total_delegation_to',
      { pubkey: fromHex(provider), network: null },
      amountReply,
    );
  }

  /** One request for an account with no stake, which need not exist. */
  async stakeOf(account: AccountId): Promise<Stake> {
    const args = { account_id: fromHex(account) };
    const [asset, total] = await Promise.all([
      this.asset(),
      this.#ask('staking_get_balance', args, amountReply),
    ]);
    if (total === 0n) return { asset, parts: [], change: null };
    const [native, change] = await Promise.all([
      this.#ask('staking_get_native_balance', args, amountReply),
      this.#ask('staking_get_next_delegation_change', args, changeReply),
    ]);
    const parts = await Promise.all(
      native === total
        ? [this.#onlyPart(args, native)]
        : (['CHR', 'ETH', 'BSC'] as const).map((network) => this.#partOn(args, network)),
    );
    return { asset, parts: parts.filter(({ amount }) => amount > 0n), change };
  }

  async rewardsOf(account: AccountId): Promise<Record<'paid' | 'due', bigint>> {
    const args = { account_id: fromHex(account) };
    const [base, shared, due] = await Promise.all([
      this.#ask('staking_get_rewards_paid', args, amountReply),
      this.#ask(
        'staking_get_shared_rewards_paid',
        { ...args, provider_pubkey: null, since: null },
        amountReply,
      ),
      this.#ask('staking_rewards_claimable_for', args, amountReply),
    ]);
    return { paid: base + shared, due };
  }

  /** The provider whose removal ended the account's delegation. Only later chains tell. */
  async lostProviderOf(account: AccountId): Promise<SignerId | null> {
    const asking = this.#ask(
      'staking_get_previous_delegate',
      { account_id: fromHex(account) },
      previousReply,
    );
    const previous = await ifOffered(asking, null);
    return previous?.auto_undelegated ? previous.pubkey : null;
  }

  async #onlyPart(args: GtvDict, amount: bigint): Promise<StakePart> {
    const [provider, withdrawalAt] = await Promise.all([
      this.#ask('staking_get_current_delegate', args, keyReply),
      this.#withdrawalOn(args, 'CHR'),
    ]);
    return { network: 'CHR', amount, provider, withdrawalAt };
  }

  async #partOn(args: GtvDict, network: StakeNetwork): Promise<StakePart> {
    const [amount, provider, withdrawalAt] = await Promise.all([
      this.#ask('staking_get_balance_on_network', { ...args, network }, amountReply),
      this.#ask('staking_get_current_delegate_on_network', { ...args, network }, keyReply),
      this.#withdrawalOn(args, network),
    ]);
    return { network, amount, provider, withdrawalAt };
  }

  #withdrawalOn(args: GtvDict, network: StakeNetwork): Promise<number | null> {
    return this.#ask('staking_get_withdrawal_time', { ...args, network }, z.int().nullable());
  }

  #ask<Result>(query: string, args: GtvDict, shape: z.ZodType<Result>): Promise<Result> {
    return this.#client.query(query, args, { shape });
  }
}
