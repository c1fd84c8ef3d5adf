import * as z from 'zod';
import { fromHex } from '../../../shared/bytes.ts';
import type { Descriptor } from '../../../shared/descriptors.ts';
import { type AccountId, DescriptorId, type SignerId, signerKind } from '../../../shared/ids.ts';
import { memoize } from '../../async/memoize.ts';
import type { ChainClient } from '../../postchain/client.ts';
import type { Operation } from '../../postchain/transaction.ts';
import { type DescriptorRef, joinPlans, type Plan, type PlanContext, planOf } from '../plan.ts';
import { type AuthChoice, findAuthorities, NoRightError } from '../rights.ts';
import type { Tokens, Transfer } from '../tokens.ts';
import { descriptorIdOf, newAccountId } from './descriptor.ts';
import { handlerFor } from './handlers.ts';
import { probeAuthority } from './key-probe.ts';
import { authMessage, type Registration, registrationMessage } from './messages.ts';
import {
  joiningSigners,
  mayTakeAuth,
  memoOperations,
  ownAddressesIn,
  transferOperation,
} from './operations.ts';
import { readConsentOperations } from './settings.ts';
import { isStrategy } from './strategies.ts';

/** Puts FT4's auth operations before the operations of one transaction, in their order. */
export class Authoriser {
  readonly #client: ChainClient;
  readonly #tokens: Tokens;
  readonly #context: PlanContext;
  /** Each use raises a descriptor's counter, also within a transaction. */
  readonly #nextCounters = new Map<string, number>();
  readonly #counterOnChain = memoize(
    ({ account, descriptor }: DescriptorRef) => this.#tokens.counter(account, descriptor),
    ({ account, descriptor }) => account + descriptor,
  );
  readonly #handlerFor = memoize((name: string) => handlerFor(this.#client, name));
  readonly #descriptorsOf = memoize((account: AccountId) => this.#tokens.descriptors(account));
  /** One list for all the payments of a payout, so that it is read and hashed once. */
  readonly #authArguments = memoize(
    ({ account, descriptor }: DescriptorRef) => [fromHex(account), fromHex(descriptor)],
    ({ account, descriptor }) => account + descriptor,
  );

  constructor(client: ChainClient, tokens: Tokens, context: PlanContext) {
    this.#client = client;
    this.#tokens = tokens;
    this.#context = context;
  }

  /** A registration, and an operation for which the chain has no auth handler, are left as they are. */
  async authoriseAll(account: AccountId, operations: Operation[]): Promise<Plan> {
    const plans: Plan[] = [];
    const strategies = await Promise.all(operations.map((each) => isStrategy(this.#client, each)));
    for (const [i, operation] of operations.entries()) {
      const isGuarded =
        !(strategies[i] || strategies[i - 1]) &&
        mayTakeAuth(operation, operations[i - 1]) &&
        (await this.#handlerFor(operation.name));
      plans.push(isGuarded ? await this.authorise(account, operation) : planOf([operation]));
    }
    return joinPlans(plans);
  }

  async authorise(account: AccountId, operation: Operation): Promise<Plan> {
    return this.#authoriseBy(await this.#choose(account, operation), account, operation);
  }

  /** For an account that an earlier operation of this transaction opens, so the chain cannot be asked about it. */
  async authoriseFirst(main: Descriptor, operation: Operation): Promise<Plan> {
    const id = descriptorIdOf(main);
    const [authority] = await findAuthorities([{ ...main, id }], [], this.#context, async () => 0);
    // A counter that the chain does not have would be taken for one that has moved on.
    return { ...(await this.#authoriseBy(authority, newAccountId(main), operation)), counters: [] };
  }

  async #authoriseBy(authority: AuthChoice, account: AccountId, operation: Operation): Promise<Plan> {
    const { descriptor, counter } = authority;
    this.#nextCounters.set(account + descriptor.id, counter + 1);
    const messageAt = (counter: number) =>
      authMessage(
        this.#client,
        operation,
        { account, descriptor: descriptor.id, counter },
        this.#context.hashVersion,
      );

    const consent = await planConsent(await this.#consenting(operation), () => messageAt(0));
    const ids = this.#authArguments({ account, descriptor: descriptor.id });
    const auth = await planAuth(account, ids, authority, () => messageAt(counter));
    // The authorising keys are listed first, as the official client lists them.
    return joinPlans([planOf([], auth.signers), consent, auth, planOf([operation])]);
  }

  /** An operation that the chain lets take `evm_signatures` wants them of the addresses that it names, as when it links one. */
  async #consenting(operation: Operation): Promise<SignerId[]> {
    const named = ownAddressesIn(operation, this.#context.held);
    const takesThem =
      named.length > 0 && (await readConsentOperations(this.#client)).includes(operation.name);
    return takesThem ? named : joiningSigners(operation);
  }

  async transfer(transfer: Transfer): Promise<Plan> {
    const authorised = await this.authorise(transfer.from, transferOperation(transfer));
    return joinPlans([planOf(memoOperations(transfer)), authorised]);
  }

  async register(registration: Registration): Promise<Plan> {
    const joining = [
      ...registration.descriptors.flatMap(({ signers }) => signers),
      ...ownAddressesIn(registration.strategy, this.#context.held),
    ];
    const consent = await planConsent(joining, () => registrationMessage(this.#client, registration));
    return joinPlans([consent, planOf([registration.strategy, registration.register])]);
  }

  async #choose(account: AccountId, operation: Operation): Promise<AuthChoice> {
    const { name, args } = operation;
    const [handler, descriptors] = await Promise.all([
      this.#handlerFor(name),
      this.#tokens.ableSigners ? null : this.#descriptorsOf(account),
    ]);
    if (!handler) throw new NoRightError('The dapp has not said which keys may do that. Tell its makers.');
    if (!descriptors) return probeAuthority(this.#client, account, operation, this.#context.held);
    const authorities = await findAuthorities(
      descriptors,
      handler.flags,
      this.#context,
      async ({ id }) =>
        this.#nextCounters.get(account + id) ??
        (await this.#counterOnChain({ account, descriptor: id })) ??
        0,
    );
    if (!handler.dynamic) return authorities[0];

    // A resolver has preferences of its own, so it is offered other people's signatures only as a last resort.
    for (const offered of Map.groupBy(authorities, ({ outsiders }) => outsiders > 0).values()) {
      const ad_ids = offered.map(({ descriptor }) => fromHex(descriptor.id));
      const allowed = await this.#client.query(
        'ft4.get_first_allowed_auth_descriptor',
        { op_name: name, args, account_id: fromHex(account), ad_ids },
        { shape: z.nullable(DescriptorId) },
      );
      const chosen = offered.find(({ descriptor }) => descriptor.id === allowed);
      if (chosen) return chosen;
    }
    throw new NoRightError(
      "The chain takes none of this wallet's keys for that. It usually wants the account's main key.",
    );
  }
}

async function planAuth(
  account: AccountId,
  ids: Uint8Array[],
  authority: AuthChoice,
  message: () => Promise<string>,
): Promise<Plan> {
  const { descriptor, signers, counter } = authority;
  if (!signers.some(isEvm)) return planOf([{ name: 'ft4.ft_auth', args: ids }], signers);

  const text = await message();
  return {
    ...planOf([{ name: 'ft4.evm_auth', args: [...ids, descriptor.signers.map(() => null)] }]),
    messages: signers.map((signer) => ({
      signer,
      text,
      operation: 0,
      slot: descriptor.signers.indexOf(signer),
    })),
    counters: [{ account, descriptor: descriptor.id, counter, operation: 0 }],
  };
}

async function planConsent(joining: SignerId[], message: () => Promise<string>): Promise<Plan> {
  const signers = [...new Set(joining)];
  const keys = signers.filter((signer) => !isEvm(signer));
  const addresses = signers.filter(isEvm);
  if (addresses.length === 0) return planOf([], keys);

  const text = await message();
  return {
    ...planOf(
      [{ name: 'ft4.evm_signatures', args: [addresses.map(fromHex), addresses.map(() => null)] }],
      keys,
    ),
    messages: addresses.map((signer, slot) => ({ signer, text, operation: 0, slot })),
  };
}

function isEvm(signer: SignerId): boolean {
  return signerKind(signer) === 'evm';
}
