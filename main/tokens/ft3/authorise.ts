import { toHex } from '../../../shared/bytes.ts';
import type { AccessChange } from '../../../shared/contract/access.ts';
import { type Descriptor, MANAGE, TRANSFER } from '../../../shared/descriptors.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { AccountId, DescriptorId } from '../../../shared/ids.ts';
import { memoize } from '../../async/memoize.ts';
import { type Gtv, integer } from '../../postchain/gtv/value.ts';
import type { Operation } from '../../postchain/transaction.ts';
import { joinPlans, type Plan, type PlanContext, planOf } from '../plan.ts';
import { type Authority, findAuthorities, NoRightError, quorum } from '../rights.ts';
import { ruleState } from '../rules.ts';
import type { AccountDescriptor, MultiTransfer, Tokens } from '../tokens.ts';
import { descriptorToGtv, idFor } from './descriptor.ts';
import { callOf, joiningIn, surplusOf, usesIn } from './operations.ts';
import { asText } from './values.ts';

export class UnbalancedTransferError extends LatchkeyError {
  override name = 'UnbalancedTransferError';
}

/** Chooses the descriptors that the operations of one transaction name, in their order. */
export class Authoriser {
  readonly #context: PlanContext;
  readonly #descriptorsOf;
  readonly #counterOf;
  /** Each use counts, also within a transaction. */
  readonly #nextCounters = new Map<string, number>();

  constructor(tokens: Tokens, context: PlanContext) {
    this.#context = context;
    this.#descriptorsOf = memoize((account: AccountId) => tokens.descriptors(account));
    this.#counterOf = async (account: AccountId, { id, rules }: AccountDescriptor) =>
      this.#nextCounters.get(account + id) ??
      (rules.some(({ variable }) => variable === 'op_count')
        ? ((await tokens.counter(account, id)) ?? 0)
        : 0);
  }

  async transfer({ inputs, outputs, burns = false }: MultiTransfer): Promise<Plan> {
    const surplus = [...surplusOf(inputs, outputs).values()];
    if (surplus.some((amount) => amount < 0n || !burns)) {
      throw new UnbalancedTransferError(
        'For each asset, what the recipients get must add up to what the senders give. Check the amounts.',
      );
    }
    const written: Gtv[] = [];
    const plans: Plan[] = [];
    for (const { account, assetId, amount } of inputs) {
      const [authority] = await this.#authorities(account, [TRANSFER]);
      written.push([...[account, assetId, authority.descriptor.id].map(asText), integer(amount), []]);
      plans.push(this.#use(account, authority));
    }
    const paid = outputs.map(({ account, assetId, amount }) => [
      asText(account),
      asText(assetId),
      integer(amount),
      [],
    ]);
    return joinPlans([...plans, planOf([{ name: 'ft3.transfer', args: [written, paid] }])]);
  }

  async change(account: AccountId, change: AccessChange): Promise<Plan> {
    switch (change.kind) {
      case 'add': {
        const [manager] = await this.#authorities(account, [MANAGE]);
        // It can authorise what follows.
        (await this.#descriptorsOf(account)).push({ ...change.descriptor, id: idFor(change.descriptor) });
        return this.#add(account, manager, change.descriptor);
      }
      case 'remove':
        return this.#remove(account, ({ id }) => id === change.id);
      case 'removeSigner':
        return this.#remove(account, ({ signers }) => signers.includes(change.signer));
      case 'removeOthers': {
        // The one that authorises is the one that stays.
        const able = await this.#authorities(account, [MANAGE], ({ id }) => id === (change.keep ?? id));
        const worth = ({ descriptor: { rules, rulesUnknown, flags }, outsiders }: Authority) =>
          (rules.length === 0 && !rulesUnknown ? 2 : 0) + Number(flags.includes(TRANSFER)) - 4 * outsiders;
        const kept = able.reduce((best, each) => (worth(each) > worth(best) ? each : best));
        return this.#call('ft3.delete_all_auth_descriptors_exclude', account, kept);
      }
      case 'replaceMain':
        throw new NoRightError(
          'Accounts on this chain have no main key. Add a key, then remove the old one.',
        );
    }
  }

  /** An operation names its own descriptors, so all that it lacks is their signatures. */
  async signFor(account: AccountId, operation: Operation): Promise<Plan> {
    const call = callOf(operation);
    const named = call
      ? usesIn(call).filter((use) => use.account === account)
      : await this.#namedBy(operation, account);
    const plans: Plan[] = [];
    for (const { descriptor, flags } of named) {
      const [authority] = await this.#authorities(account, flags, ({ id }) => id === descriptor);
      plans.push(this.#use(account, authority));
    }
    const joining = [...new Set(joiningIn(call).flatMap(({ signers }) => signers))];
    return joinPlans([...plans, planOf([operation], joining)]);
  }

  /** A dapp's operation takes the account's id and a descriptor's. The first descriptor has the account's own. */
  async #namedBy({ args }: Operation, account: AccountId) {
    const given = args.map((arg) =>
      arg instanceof Uint8Array ? toHex(arg) : typeof arg === 'string' && arg.toUpperCase(),
    );
    const named = (await this.#descriptorsOf(account)).filter(({ id }) => given.includes(id));
    const descriptor = (named.find(({ id }) => String(id) !== account) ?? named[0])?.id;
    return descriptor ? [{ descriptor, flags: [] }] : [];
  }

  #add(account: AccountId, authority: Authority, descriptor: Descriptor): Plan {
    const adds = this.#call('ft3.add_auth_descriptor', account, authority, descriptorToGtv(descriptor));
    return joinPlans([adds, planOf([], descriptor.signers)]);
  }

  async #remove(account: AccountId, isRemoved: (descriptor: AccountDescriptor) => boolean): Promise<Plan> {
    const removed = (await this.#descriptorsOf(account)).filter(isRemoved);
    const remove = (authority: Authority, id: DescriptorId) =>
      this.#call('ft3.delete_auth_descriptor', account, authority, asText(id));
    // Authorising drops those whose rules do not hold, and removing one after that would fail.
    const active = removed.filter(({ rules }) => ruleState(rules, this.#context.moment, 0) === 'usable');
    const plans: Plan[] = [];
    for (const descriptor of active) {
      const byItself = () => this.#authorities(account, [], (each) => each === descriptor);
      const [manager] = await this.#authorities(account, [MANAGE], (each) => !isRemoved(each)).catch(
        (error) => byItself().catch(() => Promise.reject(error)),
      );
      const [authority] =
        manager.outsiders > 0 && quorum(descriptor, this.#context.held) ? await byItself() : [manager];
      plans.push(remove(authority, descriptor.id));
    }
    if (plans.length > 0) return joinPlans(plans);

    // So to drop one that is not active yet, the account does something that changes nothing else.
    const [first] = await this.#authorities(account, [MANAGE]);
    const rules = [{ variable: 'op_count', operator: 'le', value: 1n } as const];
    const idle: Descriptor = {
      kind: 'single',
      signers: first.signers.slice(0, 1),
      required: 1,
      flags: [],
      rules,
    };
    const adds = this.#add(account, first, idle);
    return joinPlans([adds, remove((await this.#authorities(account, [MANAGE]))[0], idFor(idle))]);
  }

  async #authorities(account: AccountId, flags: string[], isAmong = (_: AccountDescriptor) => true) {
    const all = await this.#descriptorsOf(account);
    const among = all.filter(isAmong);
    if (among.length === 0 && all.length > 0) {
      throw new NoRightError('The account has no such key to do that with. Choose one that Access lists.');
    }
    return findAuthorities(among, flags, this.#context, (descriptor) => this.#counterOf(account, descriptor));
  }

  #use(account: AccountId, { descriptor, signers, counter }: Authority): Plan {
    this.#nextCounters.set(account + descriptor.id, counter + 1);
    return planOf([], signers);
  }

  #call(name: string, account: AccountId, authority: Authority, ...rest: Gtv[]): Plan {
    const args = [asText(account), asText(authority.descriptor.id), ...rest];
    return joinPlans([this.#use(account, authority), planOf([{ name, args }])]);
  }
}
