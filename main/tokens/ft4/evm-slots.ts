import { toHex } from '../../../shared/bytes.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { type AccountId, type DescriptorId, type SignerId, signerKind } from '../../../shared/ids.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { type EvmSignature, recoverEvmSigner } from '../../postchain/evm.ts';
import { ABORT_EARLY } from '../../postchain/shapes.ts';
import type { Operation } from '../../postchain/transaction.ts';
import type { CounterUse, OpenSlots, SlotContext } from '../plan.ts';
import type { Tokens } from '../tokens.ts';
import {
  type AuthUse,
  accountlessMessage,
  authMessage,
  type Registration,
  registrationMessage,
} from './messages.ts';
import { authorisationIn, FT4_ARGUMENTS } from './operations.ts';
import { readConsentOperations } from './settings.ts';
import { descriptorArguments, isStrategy } from './strategies.ts';

/** How many uses of one descriptor may come before this one in a transaction. */
const MAX_EARLIER_USES = 200;
const ANY_ACCOUNT = 'whichever account the app then picks, since the message names none';

type Slots = (EvmSignature | null)[];
/** Opens an operation's slots for this text, and gives the wallet's own signers among them. */
type Fill = (text: string) => SignerId[];

export class UnfitSlotError extends LatchkeyError {
  override name = 'UnfitSlotError';
}

/** The counter that it was made for has been used. */
export class StaleSlotError extends UnfitSlotError {
  readonly use: CounterUse;

  constructor(message: string, use: CounterUse) {
    super(message);
    this.use = use;
  }
}

/** Reads the EVM slots of operations that someone else put together. Every message is built here. */
export class EvmSlots {
  readonly #client: ChainClient;
  readonly #tokens: Tokens;
  readonly #context: SlotContext;
  readonly #open: OpenSlots = { messages: [], counters: [], otherAccounts: [], warnings: [] };

  constructor(client: ChainClient, tokens: Tokens, context: SlotContext) {
    this.#client = client;
    this.#tokens = tokens;
    this.#context = context;
  }

  /** Arguments that do not fit are passed over: the review refuses them. */
  async read(operations: Operation[]): Promise<OpenSlots> {
    for (const [index, { name, args }] of operations.entries()) {
      const auth = name === 'ft4.evm_auth' && FT4_ARGUMENTS[name].safeParse(args, ABORT_EARLY).data;
      const consent = name === 'ft4.evm_signatures' && FT4_ARGUMENTS[name].safeParse(args, ABORT_EARLY).data;
      if (auth) await this.#readAuth(operations, index, ...auth);
      if (consent) await this.#readConsent(operations, index, ...consent);
    }
    return this.#open;
  }

  async #readAuth(
    operations: Operation[],
    index: number,
    account: AccountId,
    id: DescriptorId,
    slots: Slots,
  ) {
    const authorised = operations[index + 1];
    if (!authorised) throw new UnfitSlotError('It ends in an authorisation that authorises nothing.');
    const descriptor = (await this.#tokens.descriptors(account)).find((each) => each.id === id);
    const present = await this.#tokens.counter(account, id);
    if (!descriptor || present === null) {
      throw new UnfitSlotError('It is authorised by a key that the account does not have, or no longer.');
    }
    const first = this.#context.firstCounter ?? present;
    const uses = `It is made for use ${first} of its key, and the chain is at use ${present}.`;
    if (first > present + MAX_EARLIER_USES) throw new UnfitSlotError(uses);
    if (first < present) {
      throw new StaleSlotError(
        `${uses} It is out of date: it has been sent already, or something else took its turn.`,
        { account, descriptor: id, counter: first, operation: index },
      );
    }
    if (first > present) {
      const message = `This signature takes effect only after ${first - present} more by the same key. The app should have just asked for those.`;
      this.#open.warnings.push({ code: 'later-counter', severity: 'caution', message });
    }
    const earlier = operations.slice(0, index).map(authorisationIn);
    const counter = first + earlier.filter((use) => use?.account === account && use.descriptor === id).length;
    const use = { account, descriptor: id, counter };
    this.#open.counters.push({ ...use, operation: index });
    await this.#fillFor(authorised, use, (text) => this.#fill(index, text, descriptor, slots));
  }

  async #readConsent(operations: Operation[], index: number, signers: SignerId[], slots: Slots) {
    const [before, operation] = operations.slice(index + 1);
    const everyone = { signers, required: signers.length };
    const use = before && authorisationIn(before);
    const fill = (text: string) => this.#fill(index, text, everyone, slots);
    const [main, ...logins] =
      before && (await isStrategy(this.#client, before)) ? descriptorArguments(before) : [];
    if (use && operation) {
      await this.#fillFor(operation, { ...use, counter: 0 }, fill);
    } else if (main && before && operation) {
      await this.#fillRegistration(
        { strategy: before, register: operation, descriptors: [main, ...logins] },
        fill,
      );
    } else if (slots.includes(null)) {
      await this.#fillWithoutAccount(before, fill);
    }
  }

  async #fillRegistration(registration: Registration, fill: Fill): Promise<void> {
    const { descriptors } = registration;
    const own = fill(await registrationMessage(this.#client, registration));
    if (own.length > 0 && descriptors[1]?.rules.length) {
      const message =
        "An EVM signature that opens an account does not cover the login key's limits, so the app could leave them out. Check them under Access afterwards.";
      this.#open.warnings.push({ code: 'limits-unsigned', severity: 'danger', message });
    }
    if (own.some((signer) => !descriptors.some(({ signers }) => signers.includes(signer)))) {
      const message =
        'Your EVM address signs for an account that it will not control. The chain may give that account what belongs to the address, such as its stake or its bridge deposits.';
      this.#open.warnings.push({ code: 'vouches-for-other', severity: 'danger', message });
    }
  }

  /** Such a message is also the one by which the signer's own accounts authorise that operation. */
  async #fillWithoutAccount(operation: Operation | undefined, fill: Fill): Promise<void> {
    const isAllowed = operation && (await readConsentOperations(this.#client)).includes(operation.name);
    const text =
      isAllowed && (await accountlessMessage(this.#client, operation, 0, this.#context.hashVersion));
    if (!text || /\{(?:account|auth_descriptor)_id\}/.test(text)) {
      throw new UnfitSlotError("It asks for an EVM signer's consent, but does not say for which account.");
    }
    const own = fill(text);
    if (own.length > 0) this.#warnOfConsent(ANY_ACCOUNT);
    const accounts = await this.#accountsOf(own);
    if (accounts.length > 0) this.#warnOfAccounts(accounts);
  }

  /** Checks the signatures that are there, and gives the signers chosen for the rest, the held ones first. */
  #fill(
    operation: number,
    text: string,
    { signers, required }: { signers: SignerId[]; required: number },
    slots: Slots,
  ): SignerId[] {
    if (slots.length !== signers.length) {
      throw new UnfitSlotError(
        `It has ${slots.length} places for the signatures of ${signers.length} signers.`,
      );
    }
    const signed = slots.flatMap((signature, slot) => (signature ? [{ signature, slot }] : []));
    for (const { signature, slot } of signed) {
      if (toHex(recoverEvmSigner(text, signature) ?? new Uint8Array()) === signers[slot]) continue;
      throw new UnfitSlotError(
        `The signature of ${signers[slot]} does not fit it. It was altered after signing, or that key has been used since.`,
      );
    }
    const { held } = this.#context;
    const chosen = signers
      .map((signer, slot) => ({ signer, slot, text, operation }))
      .filter(({ signer, slot }) => signerKind(signer) === 'evm' && slots[slot] === null)
      .sort((a, b) => Number(held.has(b.signer)) - Number(held.has(a.signer)))
      .slice(0, Math.max(required - signed.length, 0));
    if (signed.length + chosen.length < required) {
      throw new UnfitSlotError('It asks for EVM signatures from signers that are not EVM addresses.');
    }
    this.#open.messages.push(...chosen);
    return chosen.map(({ signer }) => signer).filter((signer) => held.has(signer));
  }

  /** The nonce covers chain, operation and counter. Only the dapp's own wording can cover the account. */
  async #fillFor(operation: Operation, use: AuthUse, fill: Fill): Promise<void> {
    const textFor = (account: AccountId) =>
      authMessage(this.#client, operation, { ...use, account }, this.#context.hashVersion);
    const text = await textFor(use.account);
    const own = fill(text);
    const accounts = await this.#accountsOf(own);
    const others = accounts.filter((account) => account !== use.account);
    if (others[0] !== undefined && (await textFor(others[0])) === text) this.#warnOfAccounts(others);

    // At counter 0 an authorisation is also a consent, which needs no place in the account.
    if (own.length === 0 || use.counter > 0 || operation.name.startsWith('ft4.')) return;
    if (!(await readConsentOperations(this.#client)).includes(operation.name)) return;
    const open = await accountlessMessage(this.#client, operation, 0, this.#context.hashVersion);
    if (!open.includes('{account_id}')) this.#warnOfConsent(ANY_ACCOUNT);
    else if (!accounts.includes(use.account)) this.#warnOfConsent('an account that it does not control');
  }

  #warnOfConsent(whose: string): void {
    const message = `Your EVM address agrees to this for ${whose}. The chain may give that account what belongs to the address, such as its stake or its bridge deposits, for good.`;
    this.#open.warnings.push({ code: 'vouches-for-other', severity: 'danger', message });
  }

  async #accountsOf(signers: SignerId[]): Promise<AccountId[]> {
    return (await Promise.all(signers.map((signer) => this.#tokens.accountsOf(signer)))).flat();
  }

  #warnOfAccounts(others: AccountId[]): void {
    this.#open.otherAccounts.push(...others);
    const message =
      "The chain's message for this names no account, so the signature could also be used for another account of the same key.";
    this.#open.warnings.push({ code: 'any-account', severity: 'danger', message });
  }
}
