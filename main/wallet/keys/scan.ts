import type { KeySearchResult, TriedPath } from '../../../shared/contract/keys.ts';
import { isPublic } from '../../../shared/contract/networks.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import type { KeyInfo, KeyScheme, PhraseId } from '../../../shared/keys.ts';
import { tokensOf } from '../../chain.ts';
import type { Store } from '../../store/store.ts';
import { firstIndexOf, pathOf } from '../../vault/derivation.ts';
import type { IsUsed } from '../../vault/discovery.ts';
import type { Vault } from '../../vault/vault.ts';
import type { Sync } from '../accounts/sync.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';

const NEW_PHRASE_MS = 10 * 60_000;

interface Dependencies {
  host: Host;
  store: Store;
  keyStore: KeyStore;
  chains: Chains;
  sync: Sync;
}

/** Adds the keys of these phrases that an account names, on these chains or on all that are on. */
export async function discoverKeys(
  { chains }: Dependencies,
  vault: Vault,
  phrases: PhraseId[],
  { only, includeRemoved = false }: { only?: ChainRid[] | undefined; includeRemoved?: boolean },
): Promise<TriedPath[]> {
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
  const reached = new Map<KeyScheme, number>();
  // With several phrases, only what was tried for each of them is claimed.
  const onSearched = (scheme: KeyScheme, last: number) =>
    reached.set(scheme, Math.min(last, reached.get(scheme) ?? last));
  if (asked.length > 0)
    for (const phrase of phrases) await vault.discover(phrase, isUsed, { includeRemoved, onSearched });
  return [...reached].map(([scheme, last]) => ({
    scheme,
    first: pathOf(scheme, firstIndexOf(scheme)),
    last: pathOf(scheme, last),
  }));
}

/**
 * Looks for more keys of the wallet's phrases, then for the accounts of all keys. `only` names chains that
 * have just been turned on. A phrase made minutes ago has no past on those, and is spared its 61 queries.
 */
export async function scan(deps: Dependencies, only?: ChainRid[]): Promise<KeySearchResult> {
  const { madePhrase } = await deps.store.preferences.all();
  const isNew = (id: PhraseId) =>
    id === madePhrase?.id && deps.host.clock.now() - madePhrase.at < NEW_PHRASE_MS;
  const phrases = deps.keyStore.summary.phrases.filter((id) => !(only && isNew(id)));
  const discover = async () =>
    phrases.length > 0
      ? deps.keyStore.change((vault) => discoverKeys(deps, vault, phrases, { only }))
      : undefined;
  return reportingNewKeys(deps, discover, only);
}

/** Runs something that adds keys, finds their accounts, and tells how it went. Without a new key, `only` is all that is read. */
export async function reportingNewKeys(
  deps: Dependencies,
  add: () => Promise<TriedPath[] | undefined>,
  only?: ChainRid[],
): Promise<KeySearchResult> {
  const before = await deps.keyStore.held();
  const tried = await add();
  await addEvmKeys(deps);
  const keys = (await deps.keyStore.held()).difference(before).size;
  return {
    keys,
    unreached: await findAccounts(deps, keys === 0 ? only : undefined),
    tried,
  };
}

/**
 * With a public network on, each phrase gets the key that MetaMask makes of it, used or not. New accounts
 * belong to that key, and a bridge deposit waits for it. One that the user has removed stays so.
 */
async function addEvmKeys({ store, chains, keyStore }: Dependencies): Promise<void> {
  const hasKey = (keys: KeyInfo[], phrase: PhraseId) =>
    keys.some(
      ({ origin }) => origin.kind === 'derived' && origin.phraseId === phrase && origin.scheme === 'evm',
    );
  const listed = await store.keys.list();
  const isPublicOn = (await chains.networks()).some((network) => network.enabled && isPublic(network));
  if (!isPublicOn || keyStore.summary.phrases.every((id) => hasKey(listed, id))) return;
  await keyStore.change(async (vault) => {
    const { phrases, keys, removed } = await vault.contents();
    for (const { id, chrOnly } of phrases) {
      if (!chrOnly && !hasKey([...keys, ...removed], id)) await vault.deriveKey(id, 'evm');
    }
  });
}

/** Gives the names of the chains that could not be asked. */
export async function findAccounts({ sync, chains }: Dependencies, only?: ChainRid[]): Promise<string[]> {
  await (only ? Promise.all(only.map((rid) => sync.refresh(rid))) : sync.refreshAll());
  return (await chains.views()).filter(({ trouble }) => trouble).map(({ name }) => name);
}
