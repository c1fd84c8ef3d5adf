import { fromHex } from '../../shared/bytes.ts';
import type { AccessTerms } from '../../shared/contract/access.ts';
import type { Descriptor, Rule } from '../../shared/descriptors.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { shortId, signerKind } from '../../shared/ids.ts';
import { isPublicKey } from '../postchain/signature.ts';
import { describeFlags } from './rights.ts';
import { type ChainMoment, spanOf } from './rules.ts';

const INTEGER_LIMIT = 2n ** 63n;

export class UnsoundDescriptorError extends LatchkeyError {
  override name = 'UnsoundDescriptorError';
}

function refuse(message: string): never {
  throw new UnsoundDescriptorError(message);
}

/** Refuses what the chain would refuse, and what it would take though it can never work. */
export function checkDescriptor(descriptor: Descriptor, terms: AccessTerms, moment: ChainMoment): void {
  const { flags, rules } = descriptor;
  checkSigners(descriptor, terms);
  if (flags.some((flag) => flag.trim() === '')) refuse('A right needs a name. Remove the empty one.');
  if (new Set(flags).size < flags.length) refuse('A right is listed twice. List each once.');
  if (rules.length > terms.maxRules) {
    refuse(`This chain takes at most ${terms.maxRules} limits for one key. Remove some.`);
  }
  for (const rule of rules) checkRule(rule);

  // It is added in the block at `height`, and can be used from the one after.
  const earliest = { block_time: moment.time, block_height: moment.height + 1 };
  for (const [variable, what] of [
    ['block_time', 'time'],
    ['block_height', 'block'],
  ] as const) {
    const { from, until } = spanOf(rules, variable);
    if (until === null) continue;
    if (from !== null && from > until) {
      refuse(`These limits contradict each other: no ${what} meets them all. Change or remove one.`);
    }
    if (until < earliest[variable]) {
      refuse(
        `The last ${what} that these limits allow has passed before the key can be used. Set a later one.`,
      );
    }
  }
}

export function checkMain({ flags, rules }: Descriptor, mandatory: string[]): void {
  if (rules.length > 0) refuse('A main key cannot have limits. Remove them.');
  const missing = mandatory.filter((flag) => !flags.includes(flag));
  if (missing.length > 0) refuse(`On this chain a main key must be able to ${describeFlags(missing)}.`);
}

function checkSigners({ kind, signers, required }: Descriptor, { evmSigners }: AccessTerms): void {
  const keys = signers.filter((signer) => signerKind(signer) === 'chromia');
  const addresses = signers.length - keys.length;
  const stray = keys.find((key) => !isPublicKey(fromHex(key)));
  if (stray) refuse(`${shortId(stray)} is not a public key. Check that it was copied right.`);
  if (addresses > 0 && !evmSigners) refuse('This chain takes Chromia keys only, and no EVM addresses.');
  if (new Set(signers).size < signers.length) refuse('A signer is listed twice. List each once.');
  if (kind === 'single' && signers.length > 1) refuse('Access for a single key has one signer.');
  if (required > signers.length) {
    refuse(`${required} signatures can never come from ${signers.length}. Require fewer, or add a signer.`);
  }
  if (required > Math.max(keys.length, addresses)) {
    refuse(
      `The chain counts Chromia keys or EVM addresses, never both together, and neither kind reaches ${required} here. Require fewer, or use one kind.`,
    );
  }
}

function checkRule({ variable, operator, value }: Rule): void {
  if (value < 0n || value >= INTEGER_LIMIT)
    refuse("A limit's number is negative or too large. Enter another.");
  if (variable !== 'op_count') return;
  if (operator !== 'lt' && operator !== 'le')
    refuse('Uses can be limited only from above: "at most" or "fewer than".');
  if (value < (operator === 'lt' ? 2n : 1n)) refuse('That limit allows no use at all. Allow at least one.');
}
