import type { Actor } from '../../../shared/contract/activity.ts';
import { type AccountDescriptor, MANAGE, type SignedBy } from '../../../shared/descriptors.ts';
import { type DescriptorId, type SignerId, shortId, signerKind } from '../../../shared/ids.ts';
import { listInWords } from '../../../shared/plural.ts';
import { visible } from '../../../shared/text.ts';
import { memoize } from '../../async/memoize.ts';
import { rightsInWords } from '../../review/descriptors.ts';
import { readSignerNames } from '../../signing/signer-names.ts';
import type { Store } from '../../store/store.ts';
import type { AccessEvent } from '../../store/tables/access-log.ts';
import type { LedgerRef } from '../../store/tables/ledgers.ts';
import type { Act, Origin } from '../../store/tables/origins.ts';
import { ledgerKey } from './history-comparison.ts';

export const UNKNOWN_ACTOR: Actor = {
  kind: 'unknown',
  text: 'A key that Latchkey cannot identify',
  signers: [],
};
const NO_KEY: Actor = { kind: 'no key', text: 'The chain’s app, with no key of the account', signers: [] };

/** Tells who did something in an account's name, from its transaction and from what this wallet has stored. */
export async function readActors(store: Store) {
  const names = await readSignerNames(store);
  const eventsOf = memoize(
    ({ chainRid, accountId, genesis }: LedgerRef) => store.accessLog.events({ chainRid, accountId, genesis }),
    ledgerKey,
  );
  const isOwn = (id: SignerId) => names.get(id)?.source === 'own';
  const partyOf = (id: SignerId) => ({ id, name: names.get(id)?.name ?? null, isOwn: isOwn(id) });
  const called = (id: SignerId) =>
    visible(names.get(id)?.name ?? `${signerKind(id) === 'evm' ? 'EVM address' : 'key'} ${shortId(id)}`);

  function actorOf({ signedBy }: Act, origin: Origin | null, events: AccessEvent[]): Actor {
    const grant = grantOf(events, signedBy?.descriptor ?? null);
    const ids = signedBy ? signersOf(signedBy, grant?.descriptor, events, isOwn) : [];
    const who = listInWords(ids.map(called));
    const actor = (kind: Actor['kind'], text: string): Actor => ({
      kind,
      text: capitalised(text),
      signers: ids.map(partyOf),
    });

    if (origin?.via === 'signed') {
      const app = origin.app && `, for ${visible(origin.app)}`;
      const own = actor('wallet', `this wallet${who && `, with ${who}`}${app ?? ''}`);
      return origin.app ? { ...own, app: visible(origin.app) } : own;
    }
    if (origin) {
      const how = origin.via === 'sent' ? 'sent from this wallet' : 'through a proposal';
      return actor('proposal', who ? `${who}, ${how}` : how);
    }
    if (!signedBy || signedBy.isUnreadable) return UNKNOWN_ACTOR;
    if (ids.length === 0) return signedBy.descriptor ? UNKNOWN_ACTOR : NO_KEY;
    if (ids.some(isOwn)) return actor('own key', `${who}, outside this wallet`);
    if (grant && isGrantedLogin(grant)) {
      const app = grant.origin?.app;
      return actor('login', app ? `the login of ${visible(app)}` : `a login that you granted, ${who}`);
    }
    if (grant?.descriptor.kind === 'multi')
      return actor('co-signers', `${ids.length > 1 ? 'co-signers' : 'co-signer'} ${who}`);
    return actor('other key', ids.every((id) => names.has(id)) ? who : `an unknown ${who}`);
  }

  function holdersOf({ signers, required }: AccountDescriptor): string {
    const who = listInWords(signers.map(called));
    return required < signers.length ? `any ${required} of ${who}` : who;
  }

  return {
    partyOf,

    /** "Key 03A1B2…9F00 may move tokens". */
    keyInWords: (descriptor: AccountDescriptor) =>
      capitalised(`${holdersOf(descriptor)} may ${rightsInWords(descriptor)}`),

    /** One for each, in their order. An act that brings its `origin` is not looked up. */
    async of(acts: (Act & { origin?: Origin | null })[]): Promise<Actor[]> {
      const origins = await store.origins.of(acts);
      return Promise.all(
        acts.map(async (act, i) => actorOf(act, act.origin ?? origins[i] ?? null, await eventsOf(act))),
      );
    },

    /** "Access given: key 03A1B2…9F00 may move tokens". */
    changeInWords({ change, descriptor }: { change: string; descriptor: AccountDescriptor }): string {
      const holders = holdersOf(descriptor);
      return change === 'added'
        ? `Access given: ${holders} may ${rightsInWords(descriptor)}`
        : `Access removed: ${holders} could ${rightsInWords(descriptor)}`;
    },
  };
}

/** The event by which the account last got a descriptor. */
export function grantOf(events: AccessEvent[], id: DescriptorId | null): AccessEvent | undefined {
  return events.findLast(
    ({ change, descriptor }) => descriptor.id === id && (change === 'found' || change === 'added'),
  );
}

/** A chain has no mark for a login. To the wallet it is any single key that may not manage the account. */
export function isLogin({ kind, flags }: AccountDescriptor): boolean {
  return kind === 'single' && !flags.includes(MANAGE);
}

function isGrantedLogin({ descriptor, origin, isVouched = false }: AccessEvent): boolean {
  return isLogin(descriptor) && (origin !== null || isVouched);
}

function signersOf(
  { descriptor: id, keys, evm }: SignedBy,
  descriptor: AccountDescriptor | undefined,
  events: AccessEvent[],
  isOwn: (id: SignerId) => boolean,
): SignerId[] {
  if (descriptor)
    return descriptor.signers.filter((signer, slot) => (evm ? evm[slot] : keys.includes(signer)));
  if (id) return keys;
  // A dapp can go by a transaction's signers, with no descriptor named.
  return keys.filter((key) => isOwn(key) || events.some((event) => event.descriptor.signers.includes(key)));
}

function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
