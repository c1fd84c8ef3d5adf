import type { SiteRights } from '../../../shared/contract/sites.ts';
import type { SiteRecord } from '../../store/tables/sites.ts';
import type { Calls } from '../../wallet/calls.ts';
import { ShareError, withChainNames } from '../grant.ts';
import type { RouteContext } from '../route-context.ts';
import { endLogins, readLogins } from './logins.ts';
import { connectableKeys, isGiven, ownAccountOf, presentAddresses } from './sites.ts';

export function siteCalls({ deps, sites, prompts }: RouteContext): Calls<'sites'> {
  const { store, chains } = deps;

  async function checked(rights: SiteRights): Promise<SiteRights> {
    if ((await presentAddresses(deps, rights)).length === rights.addresses.length) return rights;
    throw new ShareError('This wallet no longer holds one of those keys, or it has leaked. Choose again.');
  }

  async function viewOf(site: SiteRecord) {
    const [addresses, accounts] = await Promise.all([presentAddresses(deps, site), store.accounts.list()]);
    const lost = accounts.filter(
      (each) =>
        each.readAt && isGiven(site, each) && !each.signers.some((signer) => addresses.includes(signer)),
    );
    const refusal = sites.refusals.get(site.id) ?? null;
    return { ...site, addresses, lostAccounts: await withChainNames(store, lost), refusal };
  }

  return {
    'sites.list': () => Promise.all(sites.list().map(viewOf)),
    'sites.former': () => store.sites.former(),

    async 'sites.offers'() {
      const [keys, accounts, views] = await Promise.all([
        connectableKeys(deps),
        store.accounts.list(),
        chains.views(),
      ]);
      return keys.map(({ id, name }) => ({
        id,
        name,
        accounts: accounts.flatMap(({ chainRid, accountId, name, signers }) => {
          const chain = signers.includes(id) && views.find(({ rid }) => rid === chainRid);
          return chain ? { chainRid, accountId, name, chain, isOwn: accountId === ownAccountOf(id) } : [];
        }),
      }));
    },

    'sites.prompts': () => prompts.list(),
    'sites.connect': async ({ id, ...rights }) => prompts.accept(id, await checked(rights)),
    'sites.chainAdded': ({ id }) => prompts.accept(id, null),
    'sites.decline': ({ id }) => prompts.decline(id),

    async 'sites.share'({ id, ...chosen }) {
      const rights = await checked(chosen);
      const site = sites.list().find((each) => each.id === id);
      if (!site) throw new ShareError('That site is no longer connected. Connect from its page again.');
      await sites.share(site, rights);
    },

    'sites.disconnect': ({ id }) => sites.disconnect((site) => site.id === id),
    'sites.logins': ({ origin }) => readLogins(deps, origin),
    'sites.endLogins': ({ origin, account }) => endLogins(deps, origin, account),
  };
}
