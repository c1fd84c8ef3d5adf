import { isOver } from '../../../shared/contract/access.ts';
import { type AccountRef, type Requested, sameAccount } from '../../../shared/contract/call.ts';
import type { SiteLogins } from '../../../shared/contract/sites.ts';
import { expectedFailure } from '../../../shared/errors.ts';
import { type SignerId, shortId } from '../../../shared/ids.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { decodeTransaction } from '../../postchain/transaction.ts';
import { NO_FACTS } from '../../review/facts.ts';
import { openingIn } from '../../tokens/ft4/opening.ts';
import { additionAt } from '../../tokens/ft4/operations.ts';
import { descriptorArguments } from '../../tokens/ft4/strategies.ts';
import { momentAfter } from '../../tokens/rules.ts';
import { AccessError, readDescriptorStatuses, viewOf } from '../../wallet/access/descriptor-status.ts';
import { readNames } from '../../wallet/accounts/names.ts';
import type { BridgeDependencies } from '../dependencies.ts';

/** The keys that were added to an account at a site's request. */
type AddedKeys = AccountRef & { keys: SignerId[] };

export async function readLogins(deps: BridgeDependencies, origin: string): Promise<SiteLogins[]> {
  const [added, views, nameOf] = await Promise.all([
    addedFor(deps, origin),
    deps.chains.views(),
    readNames(deps.store),
  ]);
  const read = added.map(async ({ keys, ...account }) => {
    const view = views.find(({ rid }) => rid === account.chainRid);
    if (!view) return [];
    const place = `${nameOf(account) ?? `account ${shortId(account.accountId)}`} on ${view.name}`;
    try {
      const working = await workingLogins(await deps.chains.open(view.rid), { ...account, keys });
      const logins = working.map((each) => ({ id: each.id, sentence: viewOf(each, NO_FACTS).sentence }));
      return logins.length > 0 ? [{ account, place, logins, trouble: null }] : [];
    } catch (error) {
      return [{ account, place, logins: [], trouble: expectedFailure(error) }];
    }
  });
  return (await Promise.all(read)).flat();
}

export function endLogins(deps: BridgeDependencies, origin: string, account: AccountRef): Promise<Requested> {
  return deps.transactions.request(account.chainRid, async (chain, context) => {
    const added = (await addedFor(deps, origin)).find(sameAccount(account));
    const working = added ? await workingLogins(chain, added) : [];
    if (working.length === 0) throw new AccessError('That site has no login on this account any more.');
    const changes = working.map(({ id }) => ({ kind: 'remove', id }) as const);
    return tokensOf(chain).access.planChanges(account.accountId, changes, context);
  });
}

/** From what was signed for it, which outlasts its connection and is in backups. */
async function addedFor({ store, keyStore }: BridgeDependencies, origin: string): Promise<AddedKeys[]> {
  const own = await keyStore.held();
  const added: AddedKeys[] = [];
  for (const { chainRid, bytes } of await store.sites.signedFor(origin)) {
    const { operations } = decodeTransaction(bytes);
    for (const [index, operation] of operations.entries()) {
      const accountId =
        additionAt(operations, index, 2)?.account ??
        openingIn({ chainRid, operations, signers: [] })?.account;
      const keys = descriptorArguments(operation).flatMap(({ signers }) =>
        signers.filter((id) => !own.has(id)),
      );
      if (accountId === undefined || keys.length === 0) continue;
      const known = added.find(sameAccount({ chainRid, accountId }));
      if (known) known.keys.push(...keys);
      else added.push({ chainRid, accountId, keys });
    }
  }
  return added;
}

/** By key and not by descriptor, since a registration's signature leaves a login's rules to the site. */
async function workingLogins(chain: Chain, { accountId, keys }: AddedKeys) {
  const tokens = tokensOf(chain);
  if (!(await tokens.accountExists(accountId))) return [];
  const statuses = await readDescriptorStatuses(
    tokens,
    accountId,
    momentAfter(await chain.client.lastBlock()),
  );
  return statuses.filter(
    (each) => !each.isMain && !isOver(each) && each.signers.some((id) => keys.includes(id)),
  );
}
