import * as z from 'zod';
import type { Balance } from '../../../shared/assets.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { AccountId, AssetId, DescriptorId, SignerId } from '../../../shared/ids.ts';
import { slicesOf } from '../../async/in-slices.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { QueryFailedError } from '../../postchain/errors.ts';
import type { GtvDict } from '../../postchain/gtv/value.ts';
import type { Operation } from '../../postchain/transaction.ts';
import type { Access } from '../access.ts';
import type { Catalogue } from '../catalogue.ts';
import type { CrossChain } from '../cross-chain.ts';
import { ifOffered } from '../optional.ts';
import { NO_PINS, PinnedAssets } from '../pinned-assets.ts';
import type { DescriptorRef, PlanContext, SlotContext } from '../plan.ts';
import type { Registrar } from '../registrar.ts';
import type { EvmAuthorisation, Memos, TokenOptions, Tokens, Transfer } from '../tokens.ts';
import type { Unclaimed } from '../unclaimed.ts';
import { ft4Access } from './access.ts';
import { Authoriser } from './authorise.ts';
import { findCarrier } from './carrier.ts';
import { ft4Catalogue } from './catalogue.ts';
import { ft4CrossChain } from './cross-chain.ts';
import { descriptorReply } from './descriptor.ts';
import { EvmSlots } from './evm-slots.ts';
import { readHistory } from './history.ts';
import { ft4Memos } from './memos.ts';
import { readChainWords } from './messages.ts';
import { allItems } from './pages.ts';
import { ft4Registrar } from './registrar.ts';
import { accountReply, allowedAssetsReply, assetReply, balanceReply, listedBalanceReply } from './replies.ts';
import { readStrategies } from './strategies.ts';
import { ft4Unclaimed } from './unclaimed.ts';

/** FT4's largest, unless a chain sets another. */
const PAGE_SIZE = 100;

export class Ft4 implements Tokens {
  readonly keysActDirectly = false;
  readonly access: Access;
  readonly registrar: Registrar;
  readonly catalogue: Catalogue;
  readonly crossChain: CrossChain;
  readonly unclaimed: Unclaimed;
  readonly memos: Memos;
  readonly #client: ChainClient;
  /** Never votes, unless the network's strategy does. */
  readonly #listClient: ChainClient;
  readonly #assets: PinnedAssets;
  readonly #hasHistory: boolean;
  #offersMemos = true;

  constructor(given: ChainClient, { assetPins = NO_PINS, byMajority, lacks }: TokenOptions = {}) {
    const client = byMajority ? given.byMajority() : given;
    this.#client = client;
    this.#listClient = given;
    this.#hasHistory = !lacks?.includes('assets');
    this.#assets = new PinnedAssets(assetPins, (id) =>
      this.#ask('get_asset_by_id', { asset_id: fromHex(id) }, assetReply.nullable()),
    );
    this.access = ft4Access(client, this);
    this.registrar = ft4Registrar(client, this);
    this.catalogue = ft4Catalogue(client, this, this.#assets);
    this.crossChain = ft4CrossChain(client, this);
    this.unclaimed = ft4Unclaimed(client, this);
    this.memos = ft4Memos(client, this);
  }

  async accountsOf(signer: SignerId) {
    // An account is listed once for each descriptor that names the signer.
    const ids = await allItems(
      this.#client,
      'ft4.get_accounts_by_signer',
      { id: fromHex(signer) },
      accountReply,
    );
    return [...new Set(ids)];
  }

  async accountExists(account: AccountId) {
    return (await this.#ask('get_account_by_id', { id: fromHex(account) }, accountReply.nullable())) !== null;
  }

  /** FT4 before 1.1 lacks the query. Whatever makes it fail, asking for each account is still possible. */
  async existingAmong(accounts: AccountId[]) {
    const existing = new Set<AccountId>();
    const shape = z.object({ data: z.array(accountReply) });
    const ask = async (ids: AccountId[]) => {
      const args = {
        account_filter: { ids: ids.map(fromHex), type: null },
        page_size: ids.length,
        page_cursor: null,
      };
      for (const id of (await this.#ask('get_accounts_filtered', args, shape)).data) existing.add(id);
    };
    await mapConcurrently(slicesOf(accounts, PAGE_SIZE), ask).catch((error: unknown) => {
      if (!(error instanceof LatchkeyError)) throw error;
    });
    return existing;
  }

  descriptors(account: AccountId) {
    return this.#ask('get_account_auth_descriptors', { id: fromHex(account) }, z.array(descriptorReply));
  }

  counter(account: AccountId, descriptor: DescriptorId) {
    const args = { account_id: fromHex(account), auth_descriptor_id: fromHex(descriptor) };
    return this.#ask('get_auth_descriptor_counter', args, z.int().nullable());
  }

  asset(id: AssetId) {
    return this.#assets.get(id);
  }

  async balances(account: AccountId) {
    const args = { account_id: fromHex(account) };
    return this.#pinned(
      await ifOffered(allItems(this.#listClient, 'ft4.get_asset_balances', args, listedBalanceReply), []),
    );
  }

  async balance(account: AccountId, asset: AssetId) {
    const args = { account_id: fromHex(account), asset_id: fromHex(asset) };
    return (await this.#ask('get_asset_balance', args, balanceReply.nullable()))?.amount ?? 0n;
  }

  async *history(account: AccountId, after: number) {
    if (!this.#hasHistory) return;
    for await (const page of readHistory(this.#listClient, account, after)) yield this.#pinned(page);
  }

  async findCarrier(authorisation: EvmAuthorisation, height: number) {
    return this.#hasHistory ? findCarrier(this.#client, this, authorisation, height) : null;
  }

  async offersOpenRegistration() {
    return (await readStrategies(this.#client)).includes('ft4.ras_open');
  }

  async demandsMemo(account: AccountId) {
    if (!this.#offersMemos) return false;
    const answer = await this.memos.demandOf(account).catch(async (error) => {
      if (error instanceof QueryFailedError && !(await this.accountExists(account))) return false;
      throw error;
    });
    this.#offersMemos = answer !== null;
    return answer ?? false;
  }

  async minimumForUnregistered({ from, to, assetId, source = this.#client.chainRid }: Transfer) {
    const args = {
      sender_blockchain_rid: fromHex(source),
      sender_id: fromHex(from),
      recipient_id: fromHex(to),
    };
    const allowed = await ifOffered(this.#ask('get_allowed_assets', args, allowedAssetsReply), []);
    if (allowed === null) return 1n;
    const minimums = allowed
      .filter(({ asset_id }) => asset_id === assetId)
      .map(({ min_amount }) => min_amount);
    return minimums.find((least) => minimums.every((other) => least <= other)) ?? null;
  }

  chainWords(operation: Operation, by: DescriptorRef) {
    return readChainWords(this.#client, operation, by);
  }

  openSlots(operations: Operation[], context: SlotContext) {
    return new EvmSlots(this.#client, this, context).read(operations);
  }

  planOperations(account: AccountId, operations: Operation[], context: PlanContext) {
    return new Authoriser(this.#client, this, context).authoriseAll(account, operations);
  }

  planTransfer(transfer: Transfer, context: PlanContext) {
    return new Authoriser(this.#client, this, context).transfer(transfer);
  }

  async *planTransfers(transfers: Transfer[], context: PlanContext) {
    const authoriser = new Authoriser(this.#client, this, context);
    for (const transfer of transfers) yield authoriser.transfer(transfer);
  }

  #pinned<Item extends Balance>(items: (Item | null)[]): Promise<Item[]> {
    return this.#assets.inList(items, { confirm: this.#listClient !== this.#client });
  }

  #ask<Result>(query: string, args: GtvDict, shape: z.ZodType<Result>): Promise<Result> {
    return this.#client.query(`ft4.${query}`, args, { shape });
  }
}
