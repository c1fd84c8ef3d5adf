import * as z from 'zod';
import {
  type AccountId,
  type AssetId,
  type DescriptorId,
  type SignerId,
  signerKind,
} from '../../../shared/ids.ts';
import { memoize } from '../../async/memoize.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { QueryFailedError } from '../../postchain/errors.ts';
import type { GtvDict } from '../../postchain/gtv/value.ts';
import type { Operation, TransactionBody } from '../../postchain/transaction.ts';
import type { Access } from '../access.ts';
import type { Catalogue } from '../catalogue.ts';
import { NO_PINS, PinnedAssets } from '../pinned-assets.ts';
import { joinPlans, type Plan, type PlanContext } from '../plan.ts';
import type { Registrar } from '../registrar.ts';
import { type ChainMoment, spanOf } from '../rules.ts';
import type { MultiTransfer, SignedOperations, TokenOptions, Tokens, Transfer } from '../tokens.ts';
import { ft3Access } from './access.ts';
import { assetReply, balanceReply } from './assets.ts';
import { Authoriser } from './authorise.ts';
import { ft3Catalogue } from './catalogue.ts';
import { descriptorReply } from './descriptor.ts';
import { forecast } from './forecast.ts';
import { readHistory, readMovements } from './history.ts';
import { readInfo } from './info.ts';
import { callOf, joiningIn } from './operations.ts';
import { ft3Registrar } from './registrar.ts';
import { accountId, asText } from './values.ts';

export class Ft3 implements Tokens {
  readonly keysActDirectly = true;
  readonly access: Access;
  readonly registrar: Registrar;
  readonly catalogue: Catalogue;
  readonly #client: ChainClient;
  readonly #signedOperations: SignedOperations;
  /** Never votes, unless the network's strategy does. */
  readonly #listClient: ChainClient;
  readonly #assets: PinnedAssets;

  constructor(
    given: ChainClient,
    { signedOperations = async () => [], assetPins = NO_PINS, byMajority }: TokenOptions,
  ) {
    const client = byMajority ? given.byMajority() : given;
    this.#client = client;
    this.#listClient = given;
    this.#assets = new PinnedAssets(assetPins, (id) =>
      this.#asset(id).catch((error) => (error instanceof QueryFailedError ? null : Promise.reject(error))),
    );
    this.#signedOperations = signedOperations;
    this.access = ft3Access(client, this);
    this.registrar = ft3Registrar(client);
    this.catalogue = ft3Catalogue(client, this, this.#assets);
  }

  info() {
    return readInfo(this.#client);
  }

  async accountsOf(signer: SignerId) {
    if (signerKind(signer) === 'evm') return [];
    // An account is listed once for each descriptor that names the key.
    return [
      ...new Set(
        await this.#ask('get_accounts_by_participant_id', { id: asText(signer) }, z.array(accountId)),
      ),
    ];
  }

  async accountExists(account: AccountId) {
    return (await this.#ask('get_account_by_id', { id: asText(account) }, z.nullable(accountId))) !== null;
  }

  async descriptors(account: AccountId) {
    const args = { id: asText(account) };
    const listed = (await this.#ask('get_account_auth_descriptors', args, z.array(descriptorReply))).flat();
    const made = listed.some(({ rulesUnknown }) => rulesUnknown) ? await this.#made() : undefined;
    return listed.map((each) => made?.get(each.id)?.descriptor ?? each);
  }

  /** The chain does not tell, so these are only the uses that the history shows. */
  async counter(account: AccountId, id: DescriptorId) {
    const descriptor = (await this.descriptors(account)).find((each) => each.id === id);
    if (!descriptor) return null;
    const movements = await readMovements(this.#client, account, (await this.#made()).get(id)?.height ?? -1);
    const uses = movements.filter(
      ({ row, transfer }) => row.is_input && transfer?.[0][row.entry_index]?.descriptor === id,
    );
    // One that is spent is deleted at once. If it is listed all the same, it has been added anew.
    const limit = spanOf(descriptor.rules, 'op_count').until;
    return limit !== null && uses.length >= limit ? 0 : uses.length;
  }

  asset(id: AssetId) {
    return this.#assets.get(id);
  }

  async balances(account: AccountId) {
    const args = { account_id: asText(account) };
    const rows = await this.#listClient.query('ft3.get_asset_balances', args, {
      shape: z.array(balanceReply),
    });
    const held = rows.filter(({ amount }) => amount > 0n);
    return this.#assets.inList(held, { confirm: this.#listClient !== this.#client });
  }

  async balance(account: AccountId, asset: AssetId) {
    const args = { account_id: asText(account), asset_id: asText(asset) };
    return (await this.#ask('get_asset_balance', args, balanceReply.nullable()))?.amount ?? 0n;
  }

  async *history(account: AccountId, after: number) {
    // The query fails for an account that is gone, as a watched one is after a wipe.
    if (!(await this.accountExists(account))) return;
    const assetOf = memoize((id: AssetId) => this.#asset(id));
    for await (const page of readHistory(this.#listClient, account, after, assetOf))
      yield this.#assets.inList(page);
  }

  /** Only an EVM signature can be carried by another transaction, and FT3 has none. */
  async findCarrier() {
    return null;
  }

  async openSlots() {
    return { messages: [], counters: [], otherAccounts: [], warnings: [] };
  }

  async offersOpenRegistration() {
    return (await this.registrar.options()).open;
  }

  async demandsMemo() {
    return false;
  }

  async minimumForUnregistered() {
    return null;
  }

  forecast(body: TransactionBody, moment: ChainMoment) {
    return forecast(this, body, moment);
  }

  async planOperations(account: AccountId, operations: Operation[], context: PlanContext) {
    const authoriser = new Authoriser(this, context);
    const plans: Plan[] = [];
    for (const operation of operations) plans.push(await authoriser.signFor(account, operation));
    return joinPlans(plans);
  }

  planTransfer(transfer: Transfer, context: PlanContext) {
    return new Authoriser(this, context).transfer(asMultiTransfer(transfer));
  }

  async *planTransfers(transfers: Transfer[], context: PlanContext) {
    const authoriser = new Authoriser(this, context);
    for (const transfer of transfers) yield authoriser.transfer(asMultiTransfer(transfer));
  }

  /** The descriptors that this wallet has signed into being, each with a height from before its last addition. */
  async #made() {
    const signed = await this.#signedOperations(['ft3.add_auth_descriptor', 'ft3.dev_register_account']);
    return new Map(
      signed.flatMap(({ operations, height }) =>
        operations
          .flatMap((each) => joiningIn(callOf(each)))
          .map((descriptor) => [descriptor.id, { descriptor, height }]),
      ),
    );
  }

  #asset(id: AssetId) {
    return this.#ask('get_asset_by_id', { asset_id: asText(id) }, assetReply);
  }

  #ask<Result>(query: string, args: GtvDict, shape: z.ZodType<Result>): Promise<Result> {
    return this.#client.query(`ft3.${query}`, args, { shape });
  }
}

function asMultiTransfer({ from, to, assetId, amount }: Transfer): MultiTransfer {
  return { inputs: [{ account: from, assetId, amount }], outputs: [{ account: to, assetId, amount }] };
}
