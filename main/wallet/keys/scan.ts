import type { Found } from '../../../shared/contract/keys.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import type { PhraseId } from '../../../shared/keys.ts';
import { tokensOf } from '../../chain.ts';
import type { IsUsed } from '../../vault/discovery.ts';
import type { Vault } from '../../vault/vault.ts';
import type { Parts } from '../calls.ts';

const NEW_PHRASE_MS = 10 * 60_000;

/** Adds the keys of these phrases that an account names, on these chains or on all that are on. */
export async function discoverKeys(
  { chains }: Parts,
  vault: Vault,
  phrases: PhraseId[],
  { only, includeRemoved = false }: { only?: ChainRid[] | undefined; includeRemoved?: boolean },
) {
  const asked = (await chains.on()).filter(
    ({ rid, facts }) => facts.library && (only?.includes(rid) ?? true),
  );
  const failed = new Set(asked.map(({ rid }) => rid).filter((rid) => chains.hangs(rid)));
  // A key in use on any chain counts, so that a run of keys spread over several is followed to its end.
  const isUsed: IsUsed = async (signer) => {
    const answers = asked.map(async ({ rid }) => {
      try {
        return !failed.has(rid) && (await tokensOf(await chains.open(rid)).accountsOf(signer)).length > 0;
      } catch (error) {
        if (!(error instanceof LatchkeyError)) throw error;
        failed.add(rid);
        return false;
      }
    });
    return (await Promise.all(answers)).includes(true);
  };
  if (asked.length > 0)
    for (const phrase of phrases) await vault.discover(phrase, isUsed, { includeRemoved });
}

/**
 * Looks for more keys of the wallet's phrases, then for the accounts of all keys. `only` names chains that
 * have just been turned on. A phrase made minutes ago has no past on those, and is spared its 41 queries.
 */
export async function scan(parts: Parts, only?: ChainRid[]): Promise<Found> {
  const { madePhrase } = await parts.store.preferences.all();
  const isNew = (id: PhraseId) =>
    id === madePhrase?.id && parts.host.clock.now() - madePhrase.at < NEW_PHRASE_MS;
  const phrases = parts.keyStore.summary.phrases.filter((id) => !(only && isNew(id)));
  const discover = async () => {
    if (phrases.length > 0)
      await parts.keyStore.change((vault) => discoverKeys(parts, vault, phrases, { only }));
  };
  return counting(parts, discover, only);
}

/** Runs something that adds keys, finds their accounts, and tells how it went. Without a new key, `only` is all that is read. */
export async function counting(parts: Parts, add: () => Promise<unknown>, only?: ChainRid[]): Promise<Found> {
  const before = await parts.keyStore.held();
  await add();
  const keys = (await parts.keyStore.held()).difference(before).size;
  return { keys, unreached: await findAccounts(parts, keys === 0 ? only : undefined) };
}

/** Gives the names of the chains that could not be asked. */
export async function findAccounts({ sync, chains }: Parts, only?: ChainRid[]): Promise<string[]> {
  await (only ? Promise.all(only.map((rid) => sync.refresh(rid))) : sync.refreshAll());
  return (await chains.views()).filter(({ trouble }) => trouble).map(({ name }) => name);
}
