import type { Owner } from '../../../shared/contract/relays.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { pubKeyToAddress } from '../../relay/ids.ts';
import type { Store } from '../../store/store.ts';
import type { MasterKey } from '../../vault/master-key.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import { phraseName } from '../key-store/names.ts';

export interface OwnerDependencies {
  keyStore: KeyStore;
  store: Store;
}

export class NoOwnerError extends LatchkeyError {
  override name = 'NoOwnerError';

  constructor() {
    super('This wallet has no relay key yet. Make one under Relays, or add a recovery phrase.');
  }
}

/** The master key in use, under the id by which the vault knows it. */
export interface Master {
  id: string;
  address: string;
  key: MasterKey;
}

export async function listOwners(deps: OwnerDependencies): Promise<Owner[]> {
  return Promise.all(
    (await sources(deps)).map(async (source) => ({
      ...source,
      address: (await masterWith(deps, source.id)).address,
    })),
  );
}

export async function masterInUse(deps: OwnerDependencies): Promise<Master> {
  const [source] = await sources(deps);
  if (!source) throw new NoOwnerError();
  return masterWith(deps, source.id);
}

export async function masterWith({ keyStore }: OwnerDependencies, id: string): Promise<Master> {
  const key = await (await keyStore.open()).masterKey(id);
  return { id, key, address: pubKeyToAddress(key.publicKey) };
}

/** A key that was made before there was a phrase stays in use, so that adding a phrase hides no records. */
async function sources({ keyStore, store }: OwnerDependencies): Promise<Omit<Owner, 'address'>[]> {
  const { masterKeyIds } = await keyStore.open();
  const { relayOwner } = await store.preferences.all();
  const all = [
    ...masterKeyIds.map((id) => ({ id, name: 'A key outside any phrase', needsBackup: true })),
    ...keyStore.summary.phrases.map((id, i) => ({ id, name: phraseName(i), needsBackup: false })),
  ];
  const leaks: string[] = await store.rescues.leaks();
  const rankOf = ({ id }: { id: string }) => Number(id === relayOwner) * 2 - Number(leaks.includes(id));
  return all.sort((a, b) => rankOf(b) - rankOf(a));
}
