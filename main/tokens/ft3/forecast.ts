import { toHex } from '../../../shared/bytes.ts';
import { MANAGE } from '../../../shared/descriptors.ts';
import { Cause, type Failure, LatchkeyError } from '../../../shared/errors.ts';
import { type AccountId, shortId } from '../../../shared/ids.ts';
import type { Warning } from '../../../shared/review.ts';
import { memoize } from '../../async/memoize.ts';
import type { TransactionBody } from '../../postchain/transaction.ts';
import { describeFlags } from '../rights.ts';
import { type ChainMoment, ruleState } from '../rules.ts';
import type { AccountDescriptor, Forecast, Tokens } from '../tokens.ts';
import { accountOpenedBy } from './descriptor.ts';
import {
  type Call,
  callOf,
  type Input,
  joiningIn,
  type Output,
  surplusOf,
  type Use,
  usesIn,
} from './operations.ts';

/** An account as the operations so far leave it. `points` is null where the chain has no rate limit. */
interface State {
  exists: boolean;
  descriptors: (AccountDescriptor & { counter: number })[];
  points: number | null;
}

const UNKNOWN_LIMITS: Warning = {
  code: 'unknown-limits',
  severity: 'caution',
  message:
    'The key that signs has limits that the chain does not tell. If it has expired or is not active yet, the chain refuses this without saying why.',
};

class ForecastRefusal extends LatchkeyError {}

function refuse(name: string, message: string): never {
  throw Object.assign(new ForecastRefusal(message), { name });
}

/**
 * FT3 says "Requirement error" alike for a lack of points, an expired descriptor, a missing flag, a missing
 * signature and outputs above inputs. So the wallet goes through a transaction as the chain would.
 */
export async function forecast(
  tokens: Tokens,
  body: TransactionBody,
  moment: ChainMoment,
): Promise<Forecast> {
  const run = new Simulation(tokens, new Set(body.signers.map(toHex)), moment);
  try {
    for (const operation of body.operations.filter(({ name }) => name !== 'nop' && name !== 'timeb')) {
      const call = callOf(operation);
      // What a dapp's own operation changes cannot be known, and so neither can what follows it.
      if (!call) break;
      await run.perform(call);
    }
    await run.checkManagers();
    return { refusal: run.shortage, warnings: [...new Set(run.warnings)] };
  } catch (error) {
    if (!(error instanceof ForecastRefusal)) throw error;
    return { refusal: { name: error.name, message: error.message }, warnings: [] };
  }
}

class Simulation {
  readonly warnings: Warning[] = [];
  /** Points come back by themselves, so any other fault is told first. */
  shortage: Failure | null = null;
  readonly #signed: ReadonlySet<string>;
  readonly #moment: ChainMoment;
  readonly #stateOf: (account: AccountId) => Promise<State>;
  /** The accounts from which a descriptor that may manage is deleted. */
  readonly #weakened = new Set<AccountId>();

  constructor(tokens: Tokens, signed: ReadonlySet<string>, moment: ChainMoment) {
    this.#signed = signed;
    this.#moment = moment;
    this.#stateOf = memoize(async (account: AccountId) => {
      if (!(await tokens.accountExists(account))) return { exists: false, descriptors: [], points: null };
      const [listed, points] = await Promise.all([
        tokens.descriptors(account),
        tokens.access.points(account, moment.time),
      ]);
      // A descriptor that is still listed has a use left, and for a sure refusal no more can be said.
      const descriptors = listed.map((descriptor) => ({ ...descriptor, counter: 0 }));
      return { exists: true, descriptors, points: points?.available ?? null };
    });
  }

  async perform(call: Call): Promise<void> {
    for (const use of usesIn(call)) await this.#authenticate(use);
    const absent = joiningIn(call)
      .flatMap(({ signers }) => signers)
      .find((key) => !this.#signed.has(key));
    if (absent) {
      refuse(
        'MissingSignature',
        `The new key ${shortId(absent)} must sign too, and is not among the signers.`,
      );
    }
    switch (call.name) {
      case 'ft3.transfer':
        return this.#transfer(...call.args);
      case 'ft3.dev_register_account':
        return this.#open(call.args[0]);
      case 'ft3.add_auth_descriptor':
        return this.#add(call.args[0], call.args[2]);
      case 'ft3.delete_auth_descriptor':
        if ((await this.#delete(call.args[0], (id) => id === call.args[2])) > 0) return;
        return refuse(
          'UnknownDescriptor',
          'The key to be removed is gone by then: the chain drops one by itself when it is spent, has expired or is not active yet.',
        );
      case 'ft3.delete_all_auth_descriptors_exclude':
        await this.#delete(call.args[0], (id) => id !== call.args[1]);
    }
  }

  /** The chain itself would allow this. One whose limits are unknown may have expired, so it does not count. */
  async checkManagers(): Promise<void> {
    for (const account of this.#weakened) {
      const { descriptors } = await this.#stateOf(account);
      const manages = ({ flags, rules, rulesUnknown, counter }: State['descriptors'][0]) =>
        flags.includes(MANAGE) && !rulesUnknown && ruleState(rules, this.#moment, counter) === 'usable';
      if (descriptors.some(manages)) continue;
      refuse(
        Cause.lastManager,
        'That would remove the last key that is known to manage the account, and nobody could ever add another. Add one that may manage it first.',
      );
    }
  }

  async #authenticate({ account, descriptor, flags }: Use): Promise<void> {
    const state = await this.#stateOf(account);
    if (!state.exists)
      refuse('UnknownAccount', `The account ${shortId(account)} does not exist on this chain.`);
    if (state.points !== null && state.points-- <= 0) {
      const message = 'The account has done too much in a short time. Wait a moment, then try again.';
      this.shortage = { name: Cause.rateLimited, message };
    }
    const used =
      state.descriptors.find(({ id }) => id === descriptor) ??
      refuse(
        'UnknownDescriptor',
        'The key was removed from the account, has expired or has no uses left. Use another key.',
      );
    const status = ({ rules, counter }: typeof used) => ruleState(rules, this.#moment, counter);
    if (status(used) !== 'usable') {
      refuse(
        'ExpiredDescriptor',
        `The key ${status(used) === 'expired' ? 'has expired' : 'is not active yet'}. Use another key.`,
      );
    }
    const lacking = flags.filter((flag) => !used.flags.includes(flag));
    if (lacking.length > 0)
      refuse('MissingFlags', `This key may not ${describeFlags(lacking)}. Use a key that may.`);
    const signatures = used.signers.filter((key) => this.#signed.has(key)).length;
    if (signatures < used.required) {
      refuse(
        'MissingSignature',
        `The key that it names needs ${used.required === 1 ? 'a signature' : `${used.required} signatures`}, and the signers give it ${signatures || 'none'}. Add the missing signer.`,
      );
    }

    if (used.rulesUnknown) this.warnings.push(UNKNOWN_LIMITS);
    used.counter++;
    for (const early of state.descriptors.filter((each) => status(each) === 'not yet active')) {
      const message = `The access of ${early.signers.map(shortId).join(', ')} has not started yet, so the chain deletes it with this transaction.`;
      this.warnings.push({ code: 'drops-early-key', severity: 'danger', message });
    }
    state.descriptors = state.descriptors.filter((each) => status(each) === 'usable');
  }

  async #transfer(inputs: Input[], outputs: Output[]): Promise<void> {
    if ([...surplusOf(inputs, outputs).values()].some((left) => left < 0n)) {
      refuse('OutputsAboveInputs', 'The recipients would get more than the senders give. Check the amounts.');
    }
    for (const { account, extra } of outputs) {
      if (extra.reg_auth_desc) await this.#open(extra.reg_auth_desc);
      if ((await this.#stateOf(account)).exists) continue;
      refuse(
        'UnknownRecipient',
        `The recipient ${shortId(account)} has no account on this chain. They must open one first.`,
      );
    }
  }

  async #open(first: AccountDescriptor): Promise<void> {
    const state = await this.#stateOf(accountOpenedBy(first));
    if (state.exists) refuse('AccountExists', 'That account exists already. Refresh to find it.');
    Object.assign(state, { exists: true, descriptors: [{ ...first, counter: 0 }] });
  }

  async #add(account: AccountId, descriptor: AccountDescriptor): Promise<void> {
    const { descriptors } = await this.#stateOf(account);
    if (descriptors.some(({ id }) => id === descriptor.id)) {
      refuse('DescriptorExists', 'The account already has that key with those rights and limits.');
    }
    descriptors.push({ ...descriptor, counter: 0 });
  }

  async #delete(account: AccountId, isDeleted: (id: string) => boolean): Promise<number> {
    const state = await this.#stateOf(account);
    const deleted = state.descriptors.filter(({ id }) => isDeleted(id));
    if (deleted.some(({ flags }) => flags.includes(MANAGE))) this.#weakened.add(account);
    state.descriptors = state.descriptors.filter((each) => !deleted.includes(each));
    return deleted.length;
  }
}
