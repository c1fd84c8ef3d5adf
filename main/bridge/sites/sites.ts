import { randomUUID } from 'node:crypto';
import { type AccountRef, sameAccount } from '../../../shared/contract/call.ts';
import type { Requester } from '../../../shared/contract/signing.ts';
import type { SiteRights } from '../../../shared/contract/sites.ts';
import { soleOwner } from '../../../shared/descriptors.ts';
import { type AccountId, type ChainRid, type SignerId, signerKind } from '../../../shared/ids.ts';
import type { KeyRecord } from '../../store/tables/keys.ts';
import type { SiteRecord } from '../../store/tables/sites.ts';
import { newAccountId } from '../../tokens/ft4/descriptor.ts';
import type { BridgeDependencies } from '../dependencies.ts';
import { BridgeRefusal } from '../errors.ts';
import { Grant, isShareable } from '../grant.ts';
import type { Tickets } from '../tickets.ts';

/** An origin in one browser. It owns its requests, whether or not it is connected. */
export type Visitor = Pick<SiteRecord, 'browserId' | 'origin'>;
export type Site = SiteRecord & Requester;

export const ownerOf = ({ browserId, origin }: Visitor) => `${browserId} ${origin}`;

/** The connected sites. Any page can ask whether it is one, so they are held in memory. */
export class Sites {
  /** Why each one's last request was refused. */
  readonly refusals = new Map<string, string>();
  readonly #deps: BridgeDependencies;
  readonly #requests: Tickets;
  readonly #all: Map<string, SiteRecord>;

  constructor(deps: BridgeDependencies, requests: Tickets, stored: SiteRecord[]) {
    this.#deps = deps;
    this.#requests = requests;
    this.#all = new Map(stored.map((site) => [ownerOf(site), site]));
  }

  list(): SiteRecord[] {
    return [...this.#all.values()];
  }

  find(visitor: Visitor): SiteRecord | undefined {
    return this.#all.get(ownerOf(visitor));
  }

  connect(visitor: Visitor, rights: SiteRights): Promise<void> {
    const connectedAt = this.#deps.host.clock.now();
    return this.#save({
      id: randomUUID(),
      connectedAt,
      lastUsedAt: connectedAt,
      ...this.find(visitor),
      ...visitor,
      ...rights,
    });
  }

  /** For a request of the site, which must be connected. */
  use(visitor: Visitor): Site {
    const site = this.find(visitor);
    if (!site) throw notConnected();
    const { clock, report } = this.#deps.host;
    this.refusals.delete(site.id);
    this.#save({ ...site, lastUsedAt: clock.now() }).catch(report);
    return { ...site, name: new URL(site.origin).host, isSite: true };
  }

  share(site: SiteRecord, rights: SiteRights): Promise<void> {
    const why = new BridgeRefusal('stale', 'The user changed what this site is given. Ask again.');
    this.#requests.withdrawOpen(ownerOf(site), why);
    return this.#save({ ...site, ...rights });
  }

  async disconnect(isMeant: (site: SiteRecord) => boolean): Promise<void> {
    const leaving = this.list().filter(isMeant);
    for (const site of leaving) {
      this.#all.delete(ownerOf(site));
      this.#requests.withdrawOpen(ownerOf(site), notConnected());
    }
    await Promise.all(leaving.map(({ id }) => this.#deps.store.sites.remove(id)));
    this.#deps.announce('sites');
  }

  async #save(site: SiteRecord): Promise<void> {
    this.#all.set(ownerOf(site), site);
    await this.#deps.store.sites.save(site);
    this.#deps.announce('sites');
  }
}

function notConnected(): BridgeRefusal {
  return new BridgeRefusal('not-granted', 'This site is not connected to Latchkey. Connect it first.');
}

export async function connectableKeys({ store }: BridgeDependencies): Promise<KeyRecord[]> {
  return (await store.keys.list()).filter((key) => signerKind(key.id) === 'evm' && isShareable(key));
}

/** Without those that have been removed since, or have leaked. */
export async function presentAddresses(
  deps: BridgeDependencies,
  site: SiteRights | undefined,
): Promise<SignerId[]> {
  if (!site) return [];
  const keys = await connectableKeys(deps);
  return site.addresses.filter((address) => keys.some(({ id }) => id === address));
}

export function ownAccountOf(address: SignerId): AccountId {
  return newAccountId(soleOwner(address));
}

export function isGiven({ addresses, accounts }: SiteRights, account: AccountRef): boolean {
  return addresses.map(ownAccountOf).includes(account.accountId) || accounts.some(sameAccount(account));
}

export function grantOf({ addresses, accounts }: SiteRights, chainRid: ChainRid, address: SignerId): Grant {
  const own = addresses.map((each) => ({ chainRid, accountId: ownAccountOf(each) }));
  return new Grant(
    [...own, ...accounts].map((account) => ({ ...account, keys: [address] })),
    chainRid,
  );
}
