import * as z from 'zod';
import { LatchkeyError } from '../../shared/errors.ts';
import { DamagedItemError, MissingDataKeyError, WrongPassphraseError } from './errors.ts';
import { contentOf, DATA_KEY, type Item, writeItem } from './items.ts';
import { fromBase64, type SealingOptions, toBase64, unwrapKey, WrappedKey, wrapKey } from './sealing.ts';
import type { SecretStore } from './secret-store.ts';

const StoredDataKey = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('open'), key: z.base64().length(44) }),
  z.object({ kind: z.literal('protected'), ...WrappedKey.shape }),
]);
type StoredDataKey = z.output<typeof StoredDataKey>;

export interface DataKey {
  generation: string;
  key: Uint8Array;
}

export class PassphraseRequiredError extends LatchkeyError {
  override name = 'PassphraseRequiredError';

  constructor() {
    super('Keys that are kept in a file have no other protection than a passphrase. Choose one.');
  }
}

export function findDataKey(items: Item[], generation: string): StoredDataKey {
  const item = items.find((item) => item.generation === generation && item.id === DATA_KEY);
  if (!item) throw new MissingDataKeyError();
  const stored = contentOf(item, StoredDataKey);
  if (!stored) throw new DamagedItemError('opening this wallet');
  return stored;
}

export async function openDataKey(items: Item[], generation: string, passphrase = ''): Promise<DataKey> {
  const stored = findDataKey(items, generation);
  const key = stored.kind === 'open' ? fromBase64(stored.key) : await unwrapKey(stored, passphrase);
  if (!key) throw new WrongPassphraseError();
  return { generation, key };
}

export async function saveDataKey(
  store: SecretStore,
  { generation, key }: DataKey,
  passphrase: string | undefined,
  sealing: SealingOptions,
): Promise<void> {
  if (passphrase === undefined && store.needsPassphrase) throw new PassphraseRequiredError();
  const stored: StoredDataKey =
    passphrase === undefined
      ? { kind: 'open', key: toBase64(key) }
      : { kind: 'protected', ...(await wrapKey(key, passphrase, sealing)) };
  await writeItem(store, { generation, id: DATA_KEY }, stored);
}
