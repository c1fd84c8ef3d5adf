import type { AccessChange } from '../../../shared/contract/access.ts';
import { type Descriptor, MANAGE } from '../../../shared/descriptors.ts';
import type { SignerId } from '../../../shared/ids.ts';
import type { Remedy } from '../../store/tables/rescues.ts';
import type { Access } from '../../tokens/access.ts';
import { quorum } from '../../tokens/rights.ts';
import type { DescriptorStatus } from '../access/descriptor-status.ts';

/** An account that a leaked key can reach. */
interface Exposure {
  access: Pick<Access, 'main' | 'idOf'>;
  /** Those that can still work. */
  descriptors: DescriptorStatus[];
  /** Whether its id follows from this wallet's keys. Any other may belong to whoever gave the wallet a key. */
  isOwn: boolean;
  held: ReadonlySet<SignerId>;
  leaked: ReadonlySet<SignerId>;
  successorOf(key: SignerId): Promise<SignerId>;
}

export const NO_MAIN = 'Accounts on this chain have no main key.';
const NOT_OURS = 'This wallet does not hold the account’s main key.';
const NO_MANAGER = 'None of this wallet’s keys may manage the account.';

/** The most that the wallet's keys can do. */
export async function remedyFor(exposure: Exposure): Promise<Remedy> {
  const { access, descriptors, isOwn, held, leaked } = exposure;
  const isHeld = (signer: SignerId) => held.has(signer);
  const isLeaked = ({ signers }: Descriptor) => signers.some((signer) => leaked.has(signer));
  const managers = descriptors.filter(
    ({ isMain, flags, signers }) => (access.main ? isMain : flags.includes(MANAGE)) && signers.some(isHeld),
  );
  const owner = managers.find(({ signers }) => signers.every(isHeld)) ?? managers[0];
  if (owner && isLeaked(owner)) return replacement(exposure, owner);

  const isInControl = owner?.signers.every(isHeld);
  if (owner && isInControl && (access.main || isOwn)) {
    return {
      kind: 'change',
      changes: [{ kind: 'removeOthers', keep: owner.id }],
      summary: 'Keep the main key, which has not leaked, and remove every other key',
      result: 'Only the main key can act for it.',
      limit: null,
    };
  }
  const limit = owner ? 'Other people share this account.' : access.main ? NOT_OURS : NO_MANAGER;
  if (!descriptors.some(isLeaked)) return noRemedy(`${limit} Someone else may control it now.`);
  if (isOwn && !owner) return sweep(limit);
  return {
    kind: 'change',
    changes: descriptors.filter(isLeaked).map(({ id }) => ({ kind: 'remove', id })),
    summary: 'Remove the leaked key’s access',
    result: 'The leaked key is removed. Ask the account’s owners to check its other keys.',
    limit,
  };
}

/** The leaked signers of the descriptor that owns the account give way to new ones. */
async function replacement(exposure: Exposure, owner: DescriptorStatus): Promise<Remedy> {
  const { access, descriptors, isOwn, held, leaked, successorOf } = exposure;
  const signers: SignerId[] = [];
  for (const signer of owner.signers) signers.push(leaked.has(signer) ? await successorOf(signer) : signer);
  const descriptor = { kind: owner.kind, signers, required: owner.required, flags: owner.flags, rules: [] };
  const isOurs = (each: Descriptor) => each.signers.every((signer) => held.has(signer));
  // With no main key to go by, another manager may be the real owner, who must not be locked out.
  const clears =
    access.main !== undefined || isOwn || descriptors.every((each) => each === owner || isOurs(each));
  const stale = descriptors.filter((each) => each.signers.some((signer) => leaked.has(signer)));
  const changes: AccessChange[] = access.main
    ? [{ kind: 'removeOthers' }, { kind: 'replaceMain', descriptor }]
    : [
        { kind: 'add', descriptor },
        ...(clears
          ? [{ kind: 'removeOthers', keep: access.idOf(descriptor) } as const]
          : stale.map(({ id }) => ({ kind: 'remove', id }) as const)),
      ];
  if (!isOurs(owner)) {
    return {
      kind: 'propose',
      changes,
      summary: 'Propose a new key to the other members, from the checklist that follows',
      result: 'The leaked key is no longer a member.',
      limit: quorum(owner, leaked)
        ? 'All members must sign a change of members. Until then the leaked key alone can empty this account, so tell them now.'
        : 'All members must sign a change of members. Until then the leaked key counts as one signature.',
    };
  }
  if (!clears) {
    return {
      kind: 'change',
      changes,
      summary: 'Add a new key, and remove the leaked one',
      result: 'The leaked key is replaced. Other people’s keys can still act: check them under Access.',
      limit: `${NO_MAIN} This wallet did not open this one, so other people’s keys are left alone.`,
    };
  }
  return {
    kind: 'change',
    changes,
    summary: access.main
      ? 'Replace the main key, and remove every other key'
      : 'Add a new key, and remove every other key',
    result: 'Only your new key can act for it.',
    limit: null,
  };
}

/** Null where the account is not the old keys' own. Every other key stays. */
export function rotationFor(
  { access, descriptors }: Pick<Exposure, 'access' | 'descriptors'>,
  old: SignerId[],
  descriptor: Descriptor,
): Remedy | null {
  const owner = descriptors.find(
    ({ isMain, flags, signers }) =>
      (access.main ? isMain : flags.includes(MANAGE)) && signers.toSorted().join() === old.toSorted().join(),
  );
  if (!owner) return null;
  // Each app has flags of its own, which its main key must keep.
  const next = { ...descriptor, flags: owner.flags, rules: owner.rules };
  return {
    kind: 'change',
    changes: access.main
      ? [{ kind: 'replaceMain', descriptor: next }]
      : [
          { kind: 'add', descriptor: next },
          { kind: 'remove', id: owner.id },
        ],
    summary: access.main ? 'Replace the main key' : 'Add the new key, and remove the old one',
    result: 'The new key has taken the old one’s place.',
    limit: null,
  };
}

export function sweep(limit: string): Remedy {
  return {
    kind: 'sweep',
    changes: [],
    summary: 'Move the tokens out',
    result: 'It holds no free tokens. The leaked key can still act for it, so have nothing sent there.',
    limit,
  };
}

export function noRemedy(limit: string): Remedy {
  return { kind: 'none', changes: [], summary: 'Nothing can be done from here', result: '', limit };
}

/** Those that do not hold yet. A thief can add a key at any moment, so the others go with the new key's arrival. */
export function remainingChanges(
  changes: AccessChange[],
  { access, descriptors }: Pick<Exposure, 'access' | 'descriptors'>,
): AccessChange[] {
  const holds = (change: AccessChange): boolean => {
    switch (change.kind) {
      case 'add':
        return descriptors.some(({ id }) => id === access.idOf(change.descriptor));
      case 'replaceMain':
        return descriptors.some(({ id, isMain }) => isMain && id === access.idOf(change.descriptor));
      case 'remove':
        return !descriptors.some(({ id }) => id === change.id);
      case 'removeSigner':
        return !descriptors.some(({ signers }) => signers.includes(change.signer));
      case 'removeOthers':
        return (
          changes.filter(bringsKey).every(holds) &&
          descriptors.every(({ id, isMain }) => (change.keep ? id === change.keep : isMain))
        );
    }
  };
  return changes.filter((change) => !holds(change));
}

/** Each change costs one rate-limit point. With too few, the new key goes first: from then on the account is won. */
export function affordableChanges(changes: AccessChange[], points: number): AccessChange[] {
  if (changes.length <= points) return changes;
  return [...changes.filter(bringsKey), ...changes.filter((each) => !bringsKey(each))].slice(0, 1);
}

/** The signers that the changes give access to. */
export function newSigners(changes: AccessChange[]): SignerId[] {
  return changes.flatMap((change) => ('descriptor' in change ? change.descriptor.signers : []));
}

function bringsKey(change: AccessChange): boolean {
  return 'descriptor' in change;
}
