import { toHex } from '../../shared/bytes.ts';
import type {
  AppRights,
  AppView,
  ConnectedApp,
  Share,
  ShareableAccount,
} from '../../shared/contract/bridge.ts';
import { type AccountRef, sameAccount } from '../../shared/contract/call.ts';
import { soleOwner } from '../../shared/descriptors.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { AccountId, type ChainRid, type SignerId, shortId, signerKind } from '../../shared/ids.ts';
import { tokensIfAny } from '../chain.ts';
import { accountsOf, type Draft, ownSigners } from '../signing/draft.ts';
import type { KeyRecord } from '../store/tables/keys.ts';
import type { BridgeDependencies } from './dependencies.ts';
import { BridgeRefusal } from './errors.ts';

export class ShareError extends LatchkeyError {
  override name = 'ShareError';
}

/** No app is offered a login key of the wallet's own, or a key that has leaked. */
export function isShareable({ origin, isLeaked }: KeyRecord): boolean {
  return origin.kind !== 'login' && !isLeaked;
}

/** What the user can share on a chain. */
export async function offersOn(
  { store, chains }: BridgeDependencies,
  chainRid: ChainRid,
): Promise<ShareableAccount[]> {
  const chain = await chains.open(chainRid);
  const idFor = (key: SignerId) =>
    tokensIfAny(chain)?.registrar.accountIdFor(soleOwner(key)) ?? AccountId.parse(key);
  const keys = (await store.keys.list()).filter(isShareable);
  const accounts = (await store.accounts.list()).filter((account) => account.chainRid === chainRid);
  const open = accounts.map(({ accountId, name, signers }) => {
    const own = keys.map(({ id }) => id).filter((id) => signers.includes(id));
    return { chainRid, accountId, name, keys: own, isOpen: true };
  });
  const takesEvm = chain.facts.library?.name !== 'ft3';
  const unopened = keys
    .filter(({ id }) => takesEvm || signerKind(id) !== 'evm')
    .filter(({ id }) => !open.some((offer) => offer.keys.includes(id)))
    .map(({ id, name }) => ({
      chainRid,
      accountId: idFor(id),
      name,
      keys: [id],
      isOpen: false,
    }))
    .filter(({ accountId }) => !open.some((offer) => offer.accountId === accountId));
  return [...open, ...unopened].filter((offer) => offer.keys.length > 0);
}

/**
 * The user shares accounts, so an app gets the keys that sign for them today. A key that has no account yet stays as
 * it was shared.
 */
export async function withPresentKeys({ store }: BridgeDependencies, app: AppView): Promise<ConnectedApp> {
  const [keys, accounts] = await Promise.all([store.keys.list(), store.accounts.list()]);
  const own = keys.filter(isShareable).map(({ id }) => id);
  const shares: Share[] = [];
  const lost: NamedAccount[] = [];
  for (const share of app.shares) {
    const account = accounts.find(sameAccount(share));
    const signers = account?.readAt ? account.signers : share.keys;
    const keys = own.filter((id) => signers.includes(id));
    if (keys.length > 0) shares.push({ ...share, keys });
    else lost.push({ ...share, name: account?.name ?? shortId(share.accountId) });
  }
  return { ...app, shares, lostAccounts: await withChainNames(store, lost) };
}

type NamedAccount = AccountRef & { name: string };

/** An account's name is the same on all its chains, and keys change on one at a time. */
export async function withChainNames(
  store: BridgeDependencies['store'],
  accounts: NamedAccount[],
): Promise<string[]> {
  const chains = accounts.length > 0 ? await store.chains.list() : [];
  return accounts.map(
    ({ name, chainRid }) =>
      `${name} on ${chains.find(({ rid }) => rid === chainRid)?.name ?? `chain ${shortId(chainRid)}`}`,
  );
}

/** Of what was shared `before`, an account that can no longer be is dropped, since the user cannot untick it. */
export async function rightsOf(
  deps: BridgeDependencies,
  { accounts, mayBroadcast, mayRead }: Omit<AppRights, 'shares'> & { accounts: AccountRef[] },
  before: Share[] = [],
): Promise<AppRights> {
  const shares = await sharesOf(deps, accounts, before);
  if (shares.length > 0 || mayBroadcast) return { shares, mayBroadcast, mayRead };
  throw new ShareError('Choose at least one account, or let the app ask to store records.');
}

async function sharesOf(deps: BridgeDependencies, accounts: AccountRef[], before: Share[]): Promise<Share[]> {
  const shares = await Promise.all(
    accounts.map(async ({ chainRid, accountId }) => {
      const offer = (await offersOn(deps, chainRid)).find((each) => each.accountId === accountId);
      if (offer) return { chainRid, accountId, keys: offer.keys };
      if (before.some(sameAccount({ chainRid, accountId }))) return [];
      throw new ShareError('This wallet no longer holds a key of one of those accounts. Choose again.');
    }),
  );
  return shares.flat();
}

export function checkMayBroadcast({ mayBroadcast }: AppRights): void {
  if (!mayBroadcast) throw notGranted('It writes to relays, which');
}

/** What an app was given on one chain. */
export class Grant {
  readonly #shares: Share[];
  readonly #keys: SignerId[];

  /** With `only`, no other key signs. */
  constructor(shares: Share[], chainRid: ChainRid, only?: SignerId) {
    this.#shares = shares.filter((share) => share.chainRid === chainRid);
    if (this.#shares.length === 0) throw notGranted(`It is for chain ${chainRid}, which`);
    const keys = this.#shares.flatMap((share) => share.keys);
    if (only && !keys.includes(only)) throw keyNotGranted(only);
    this.#keys = only ? [only] : keys;
  }

  keysAmong(held: ReadonlySet<SignerId>): Set<SignerId> {
    return new Set(this.#keys.filter((key) => held.has(key)));
  }

  checkAccount(id: AccountId): void {
    if (!this.#has(id)) throw notGranted(`It acts for account ${id}, which`);
  }

  /** A key's signature serves every account that names the key, so it is the accounts that are checked. */
  async check(draft: Draft): Promise<void> {
    const signers = ownSigners(draft);
    if (signers.length === 0) throw this.#whyNothingToSign(draft);
    const tokens = tokensIfAny(draft.chain);
    if (!tokens) return;
    // Where the chain does not list a key's accounts, any that is named may be among them.
    const reached = tokens.ableSigners
      ? accountsOf(draft.body)
      : (await Promise.all(signers.map((signer) => tokens.accountsOf(signer)))).flat();
    for (const id of accountsOf(draft.body)) if (reached.includes(id)) this.checkAccount(id);
    const other = draft.otherAccounts?.find((id) => !this.#has(id));
    if (other !== undefined) {
      throw notGranted(
        `Its EVM message names no account, so the signature could act for account ${other}, which`,
      );
    }
    const exposed = tokens.keysActDirectly ? reached.find((id) => !this.#has(id)) : undefined;
    if (exposed !== undefined)
      throw notGranted(`On this chain its key can also act for account ${exposed}, which`);
  }

  #has(id: AccountId): boolean {
    return this.#shares.some(({ accountId }) => accountId === id);
  }

  #whyNothingToSign({ awaited, body }: Draft): BridgeRefusal {
    const [next] = awaited;
    const ours = this.#keys.filter((key) => body.signers.map(toHex).includes(key));
    if (next && ours.length === 0) return keyNotGranted(next);
    return ours.some((key) => awaited.includes(key))
      ? new BridgeRefusal('invalid', `Its keys can sign only after its EVM signer ${next} has.`)
      : new BridgeRefusal('already-signed', 'It lacks no signature of this wallet: it is signed already.');
  }
}

function keyNotGranted(key: SignerId): BridgeRefusal {
  return notGranted(
    `It is to be signed by ${key}, which`,
    ' If the account has a new key, connect again to get it.',
  );
}

function notGranted(what: string, advice = ''): BridgeRefusal {
  return new BridgeRefusal(
    'not-granted',
    `${what} the user has not shared with this app. That is set in Latchkey, under Connected apps.${advice}`,
  );
}
