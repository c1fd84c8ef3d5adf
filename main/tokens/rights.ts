import { type Descriptor, MANAGE, TRANSFER } from '../../shared/descriptors.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { type SignerId, signerKind } from '../../shared/ids.ts';
import { listInWords } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import type { AuthHandler } from './access.ts';
import type { PlanContext } from './plan.ts';
import { ruleState } from './rules.ts';
import type { AccountDescriptor } from './tokens.ts';

/** What FT4 keeps for each of its two flags, unless an app has a handler of its own for that. */
const GUARDED_OPERATIONS = {
  [MANAGE]: [
    'ft4.add_auth_descriptor',
    'ft4.update_main_auth_descriptor',
    'ft4.delete_auth_descriptor',
    'ft4.delete_auth_descriptors_for_signer',
    'ft4.delete_all_auth_descriptors_except_main',
  ],
  [TRANSFER]: ['ft4.transfer', 'ft4.burn', 'ft4.crosschain.init_transfer'],
};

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

/** All that an auth operation needs of one. */
export interface AuthChoice extends Pick<Authority, 'signers' | 'counter'> {
  descriptor: Pick<AccountDescriptor, 'id' | 'signers'>;
}

/** What flags allow, in the user's words: "move tokens and manage the account". */
export function describeFlags(flags: string[]): string {
  const known: Record<string, string> = { [TRANSFER]: 'move tokens', [MANAGE]: 'manage the account' };
  // A flag is any text that a dapp or a chain likes.
  const quoted = (flag: string) => `“${visible(flag).replace(/["“”]/g, "'")}”`;
  const rights = flags.map(
    (flag) => (Object.hasOwn(known, flag) && known[flag]) || `use the app's right ${quoted(flag)}`,
  );
  return listInWords(rights) || 'do only what needs no special right';
}

/** Which of managing the account and moving its tokens these flags allow. An app can ask other flags for either, or none. */
export function powersOf(flags: string[], handlers: AuthHandler[] = []): string[] {
  // The library's dynamic handlers ask for the right to manage the account in code.
  const allowed = handlers.filter(
    (handler) =>
      !(handler.isLibraryDefault && handler.dynamic) && handler.flags.every((flag) => flags.includes(flag)),
  );
  return Object.entries(GUARDED_OPERATIONS)
    .filter(([flag, names]) => flags.includes(flag) || allowed.some(({ scope }) => names.includes(scope)))
    .map(([flag]) => flag);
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
  const { held, moment, cosigning } = context;
  const { chosen, firstCounter = 0, options } = cosigning ?? {};
  const counter = async (descriptor: AccountDescriptor) =>
    Math.max(await counterOf(descriptor), firstCounter);
  // A proposal may be sent long before its deadline, so a key that ends earlier will do.
  const signedBy = (signers: SignerId[], among: AccountDescriptor[]) =>
    authoritiesOfHeld(among, flags, { ...context, held: new Set(signers), lastsUntil: moment.time }, counter);

  const { usable: own, obstacle } = chosen
    ? await signedBy(
        chosen.signers,
        descriptors.filter(({ id }) => id === chosen.descriptor),
      )
    : await authoritiesOfHeld(descriptors, flags, context, counter);
  // Other people's descriptors count only until the proposer has chosen one.
  const rest =
    cosigning && !chosen
      ? descriptors.filter((each) => !own.some(({ descriptor }) => descriptor === each))
      : [];
  const others = (
    await signedBy(
      rest.flatMap(({ signers }) => signers),
      rest,
    )
  ).usable
    .map((each) => ({ ...each, outsiders: each.signers.filter((signer) => !held.has(signer)).length }))
    .filter(({ outsiders }) => outsiders > 0);
  const authorities = [...own, ...others];
  const [first, ...more] = authorities;
  if (!first) throw new NoRightError(`${obstacle?.cause} ${obstacle?.advice}`);
  options?.push({ able: authorities.map(({ descriptor }) => descriptor), obstacle: obstacle?.cause ?? null });
  return [first, ...more];
}

/** At least one, or why there is none. */
async function authoritiesOfHeld(
  descriptors: AccountDescriptor[],
  flags: string[],
  { held, moment, lastsUntil = moment.time }: PlanContext,
  counterOf: (descriptor: AccountDescriptor) => Promise<number>,
): Promise<{ usable: Authority[]; obstacle?: { cause: string; advice: string } }> {
  const none = (cause: string, advice: string) => ({ usable: [], obstacle: { cause, advice } });
  const ours = descriptors.filter(({ signers }) => signers.some((signer) => held.has(signer)));
  if (ours.length === 0) {
    return none(
      'This wallet holds no key of that account, so it can only watch it.',
      'Import one under Access → Keys.',
    );
  }
  const right = () => describeFlags(flags);
  const entitled = ours.filter((descriptor) => flags.every((flag) => descriptor.flags.includes(flag)));
  if (entitled.length === 0) {
    return none(
      `None of this wallet's keys may ${right()} for that account.`,
      'Give one that right under Access, or import a key that has it.',
    );
  }
  const quorate = entitled.flatMap((descriptor) => {
    const signers = quorum(descriptor, held) ?? quorumWithOthers(descriptor, held);
    return signers ? [{ descriptor, signers, outsiders: signers.filter((id) => !held.has(id)).length }] : [];
  });
  if (quorate.length === 0) {
    return none(
      `To ${right()}, that account needs more signatures than this wallet's kind of key can give.`,
      'Ask its other signers.',
    );
  }
  const counted = await Promise.all(
    quorate.map(async (each) => ({ ...each, counter: await counterOf(each.descriptor) })),
  );
  const stateOf = ({ descriptor, counter }: Authority) => ruleState(descriptor.rules, moment, counter);
  const lasts = ({ descriptor, counter }: Authority) =>
    ruleState(descriptor.rules, { ...moment, time: lastsUntil }, counter) === 'usable';
  const usable = counted.filter((each) => stateOf(each) === 'usable');
  if (usable.some(lasts)) return { usable: usable.filter(lasts).sort(byStrength) };
  const key = `The key that may ${right()}`;
  if (usable.length > 0) return none(`${key} expires before this would be done.`, 'Use another key.');
  return counted.some((each) => stateOf(each) === 'not yet active')
    ? none(`${key} is not active yet.`, 'Wait for its start, or use another key.')
    : none(`${key} has expired or has no uses left.`, 'Use another key.');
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
