import { type Descriptor, MANAGE, type Rule, TRANSFER } from '../../shared/descriptors.ts';
import { listInWords } from '../../shared/plural.ts';
import type { Detail, Warning } from '../../shared/review.ts';
import { visible } from '../../shared/text.ts';
import type { Rights } from '../tokens/access.ts';
import { describeFlags, powersOf, quorum } from '../tokens/rights.ts';
import type { Facts } from './facts.ts';
import { partyDetail, signerInWords, timeInWords } from './words.ts';

const BOUNDS = { lt: 'before', le: 'until', eq: 'only at', ge: 'from', gt: 'after' };

/** "Key 1", or "any 2 of Key 1, Key 2 and key 03A1B2…9F00". */
export function holdersInWords({ signers, required }: Descriptor, facts: Facts): string {
  const names = listInWords(signers.map((signer) => signerInWords(signer, facts)));
  if (signers.length <= 1) return names || 'a key that the chain does not name';
  return required === signers.length ? `${names} together` : `any ${required} of ${names}`;
}

/** The words before a new key's rights. A key that may manage the account is more than a login, whoever asks. */
export function grantInWords(descriptor: Descriptor, account: string, facts: Facts): string {
  const [key, ...others] = descriptor.signers;
  const isUnknown = key !== undefined && others.length === 0 && !facts.wallet?.names.has(key);
  return facts.isForSite && isUnknown && !descriptor.flags.includes(MANAGE)
    ? `Let the site log in to ${account} with a key that may`
    : `Let ${holdersInWords(descriptor, facts)}`;
}

/** "move tokens until 25 Dec 2026, 14:30 and at most 3 times". */
export function rightsInWords({ flags, rules, rulesUnknown }: Rights & { rulesUnknown?: true }): string {
  const limits = rulesUnknown ? 'within unknown limits' : listInWords(rules.map(ruleInWords));
  // Without the comma, "no special right before noon" reads as a limit on that right.
  return [visible(describeFlags(flags)), limits].filter(Boolean).join(flags.length > 0 ? ' ' : ', ');
}

function ruleInWords({ variable, operator, value }: Rule): string {
  switch (variable) {
    case 'block_time':
      return `${BOUNDS[operator]} ${timeInWords(value)}`;
    case 'block_height':
      return `${BOUNDS[operator]} block ${value}`;
    case 'op_count': {
      if (operator !== 'lt' && operator !== 'le') return `${BOUNDS[operator]} use number ${value}`;
      const uses = operator === 'lt' ? value - 1n : value;
      return uses === 1n ? 'once' : `at most ${uses} times`;
    }
  }
}

export function signerDetails(label: string, { signers }: Descriptor, facts: Facts): Detail[] {
  return signers.map((signer) => partyDetail(label, signer, facts));
}

const WARNINGS = {
  'any-one-signer': [
    'danger',
    'One signature is enough here. Any one co-signer can empty the account alone, and lock the others out.',
  ],
  'gives-control': [
    'danger',
    'This gives away control: whoever holds that key can add keys and take all the tokens.',
  ],
  'gives-spending': [
    'danger',
    "Whoever holds the new key can move all of the account's tokens, in any amount.",
  ],
  'login-controls': [
    'danger',
    'This login may manage the account. Whoever gets hold of its key can add keys that outlast it, and take all the tokens.',
  ],
  'login-spends': [
    'danger',
    "This login may move tokens. Until it ends, whoever gets hold of its key can move all of the account's tokens.",
  ],
  'open-to-any-key': [
    'caution',
    'This key has no right to move tokens or to manage the account, but the app asks no right for some of its operations. Whoever holds the key can use those, so read the list below.',
  ],
  'leaked-key': ['danger', 'You have marked that key as leaked. Whoever else has it gets this access too.'],
  'never-expires': ['caution', 'This access never expires. It lasts until it is removed.'],
  'exact-time': [
    'caution',
    'This key works only if a block has exactly that time, to the millisecond, which hardly ever happens.',
  ],
  'dropped-if-early': [
    'caution',
    'If the account does anything before this key becomes active, this chain deletes the key, and it must be added again.',
  ],
  'locks-out': ['danger', 'This wallet holds none of the new main keys, so you may be locked out for good.'],
  'needs-others': [
    'danger',
    "The keys in this wallet will not be enough alone. You will need other people's signatures.",
  ],
} as const;

function warning(code: keyof typeof WARNINGS): Warning {
  const [severity, message] = WARNINGS[code];
  return { code, severity, message };
}

/** What giving these rights risks, where other people or a disposable key could use them alone. */
export function grantWarnings(descriptor: Descriptor, { wallet, authHandlers }: Facts): Warning[] {
  const handlers = authHandlers?.();
  const { signers, flags, rules } = descriptor;
  const isLogin = signers.some((signer) => wallet?.loginKeys?.has(signer));
  const others = new Set(signers.filter((signer) => !wallet?.keys.has(signer)));
  const warnings: Warning[] = [];
  if (signers.some((signer) => wallet?.leakedKeys?.has(signer))) warnings.push(warning('leaked-key'));
  if (isLogin || quorum(descriptor, others)) {
    const powers = powersOf(flags, handlers);
    if (powers.includes(MANAGE)) warnings.push(warning(isLogin ? 'login-controls' : 'gives-control'));
    else if (powers.includes(TRANSFER)) warnings.push(warning(isLogin ? 'login-spends' : 'gives-spending'));
    else if (handlers?.some((each) => each.flags.length === 0 && !each.dynamic))
      warnings.push(warning('open-to-any-key'));
    if (rules.every(({ operator }) => operator.startsWith('g'))) warnings.push(warning('never-expires'));
  }
  if (rules.some(({ variable, operator }) => variable === 'block_time' && operator === 'eq')) {
    warnings.push(warning('exact-time'));
  }
  return warnings;
}

/** For a chain that does not keep a key until its start. */
export function earlyStartWarnings({ rules }: Descriptor): Warning[] {
  const hasStart = rules.some(
    ({ variable, operator }) => variable !== 'op_count' && !operator.startsWith('l'),
  );
  return hasStart ? [warning('dropped-if-early')] : [];
}

/** What opening an account with this main descriptor risks. */
export function jointWarnings({ signers, required }: Descriptor, { wallet }: Facts): Warning[] {
  const isShared = signers.length > 1 && signers.some((signer) => !wallet?.keys.has(signer));
  return isShared && required === 1 ? [warning('any-one-signer')] : [];
}

/** What making this the main descriptor risks. That others must sign is no news to a member of a joint account. */
export function ownerWarnings(main: Descriptor, present: Descriptor | undefined, facts: Facts): Warning[] {
  const dangers = grantWarnings(main, facts).filter(({ severity }) => severity === 'danger');
  const keys = facts.wallet?.keys;
  if (!keys || quorum(main, keys)) return dangers;
  if (!main.signers.some((signer) => keys.has(signer))) return [...dangers, warning('locks-out')];
  const wasMember = present?.signers.some((signer) => keys.has(signer)) && !quorum(present, keys);
  return [
    ...dangers.map((each) =>
      each.code === 'gives-control' ? { ...each, message: othersSuffice(main) } : each,
    ),
    ...(wasMember ? [] : [warning('needs-others')]),
  ];
}

function othersSuffice({ required }: Descriptor): string {
  return `Any ${required} of the other members can act without you: they can add keys and take all the tokens.`;
}
