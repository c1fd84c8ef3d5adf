import { type Descriptor, MANAGE, TRANSFER } from '../../shared/descriptors.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { type SignerId, signerKind } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import type { PlanContext } from './plan.ts';
import { ruleState } from './rules.ts';
import type { AccountDescriptor } from './tokens.ts';

export class NoRightError extends LatchkeyError {
  override name = 'NoRightError';
}

/** A descriptor that the wallet can use, and signers that meet its threshold. */
export interface Authority {
  descriptor: AccountDescriptor;
  signers: SignerId[];
  /** How many of those signers the wallet does not hold. */
  outsiders: number;
  counter: number;
}

/** What flags allow, in the user's words: "move tokens and manage the account". */
export function describeFlags(flags: string[]): string {
  const known: Record<string, string> = { [TRANSFER]: 'move tokens', [MANAGE]: 'manage the account' };
  // A flag is any text that a dapp or a chain likes.
  const quoted = (flag: string) => `“${visible(flag).replace(/["“”]/g, "'")}”`;
  const rights = flags.map(
    (flag) => (Object.hasOwn(known, flag) && known[flag]) || `use the app's right ${quoted(flag)}`,
  );
  return new Intl.ListFormat('en-GB').format(rights) || 'do only what needs no special right';
}

/**
 * The ways in which the wallet can authorise an operation that needs these flags, weakest first, so
 * that a main key is used only when nothing less will do. Those that need other people's signatures come
 * last. With none, the error says what is lacking.
 */
export async function findAuthorities(
  descriptors: AccountDescriptor[],
  flags: string[],
  context: PlanContext,
  counterOf: (descriptor: AccountDescriptor) => Promise<number>,
): Promise<[Authority, ...Authority[]]> {
  if (!context.cosigning) return authoritiesOfHeld(descriptors, flags, context, counterOf);
  const { chosen, firstCounter = 0, note } = context.cosigning;
  // A proposal may be sent long before its deadline, so a key that ends earlier will do.
  const lastsUntil = context.moment.time;
  const authorities = await authoritiesOfHeld(
    descriptors.filter(({ id }) => id === (chosen?.descriptor ?? id)),
    flags,
    {
      ...context,
      lastsUntil,
      held: new Set(chosen?.signers ?? descriptors.flatMap(({ signers }) => signers)),
    },
    async (descriptor) => Math.max(await counterOf(descriptor), firstCounter),
  );
  note?.(authorities.map(({ descriptor }) => descriptor));
  return authorities;
}

async function authoritiesOfHeld(
  descriptors: AccountDescriptor[],
  flags: string[],
  { held, moment, lastsUntil = moment.time }: PlanContext,
  counterOf: (descriptor: AccountDescriptor) => Promise<number>,
): Promise<[Authority, ...Authority[]]> {
  const ours = descriptors.filter(({ signers }) => signers.some((signer) => held.has(signer)));
  if (ours.length === 0) {
    throw new NoRightError(
      'This wallet holds no key of that account, so it can only watch it. Import one under Keys.',
    );
  }
  const right = describeFlags(flags);
  const entitled = ours.filter((descriptor) => flags.every((flag) => descriptor.flags.includes(flag)));
  if (entitled.length === 0) {
    throw new NoRightError(
      `None of this wallet's keys may ${right} for that account. Import a key that may.`,
    );
  }
  const quorate = entitled.flatMap((descriptor) => {
    const signers = quorum(descriptor, held) ?? quorumWithOthers(descriptor, held);
    return signers ? [{ descriptor, signers, outsiders: signers.filter((id) => !held.has(id)).length }] : [];
  });
  if (quorate.length === 0) {
    throw new NoRightError(
      `To ${right}, that account needs more signatures than this wallet's kind of key can give.`,
    );
  }

  const counted = await Promise.all(
    quorate.map(async (each) => ({ ...each, counter: await counterOf(each.descriptor) })),
  );
  const stateOf = ({ descriptor, counter }: Authority) => ruleState(descriptor.rules, moment, counter);
  const lasts = ({ descriptor, counter }: Authority) =>
    ruleState(descriptor.rules, { ...moment, time: lastsUntil }, counter) === 'usable';
  const usable = counted.filter((each) => stateOf(each) === 'usable');
  const [weakest, ...others] = usable.filter(lasts).sort(byStrength);
  if (weakest) return [weakest, ...others];
  if (usable.length > 0) {
    throw new NoRightError(`The key that may ${right} expires before this would be done. Use another key.`);
  }
  throw new NoRightError(
    counted.some((each) => stateOf(each) === 'not yet active')
      ? `The key that may ${right} is not active yet. Wait for its start, or use another key.`
      : `The key that may ${right} has expired or has no uses left. Use another key.`,
  );
}

/** One authorisation counts keys or EVM addresses, never a mix. */
export function quorum(
  { signers, required }: Descriptor,
  held: ReadonlySet<SignerId>,
): SignerId[] | undefined {
  return (['chromia', 'evm'] as const)
    .map((kind) => signers.filter((signer) => held.has(signer) && signerKind(signer) === kind))
    .find((available) => available.length >= required)
    ?.slice(0, required);
}

function quorumWithOthers(descriptor: Descriptor, held: ReadonlySet<SignerId>): SignerId[] | undefined {
  const ours = descriptor.signers.filter((signer) => held.has(signer));
  const alike = descriptor.signers.filter((signer) => ours.map(signerKind).includes(signerKind(signer)));
  const signers = [...new Set([...ours, ...alike])];
  return quorum({ ...descriptor, signers }, new Set(signers));
}

function byStrength(a: Authority, b: Authority): number {
  const measures = ({
    descriptor: { flags, rules, rulesUnknown, required },
    signers,
    outsiders,
  }: Authority) => [
    outsiders,
    // Such a one may have expired.
    Number(rulesUnknown ?? false),
    Number(flags.includes(MANAGE)),
    Number(flags.includes(TRANSFER)),
    flags.length,
    Number(rules.length === 0),
    required,
    Number(signers.some((signer) => signerKind(signer) === 'evm')),
  ];
  const other = measures(b);
  return (
    measures(a)
      .map((measure, i) => measure - (other[i] ?? 0))
      .find(Boolean) ?? 0
  );
}
