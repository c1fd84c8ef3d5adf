import type { Output } from '../../../shared/contract/index.ts';
import { signerKind } from '../../../shared/ids.ts';
import { phraseName } from '../key-store/names.ts';
import type { KeyDependencies } from './dependencies.ts';

export async function listKeys({ store, keyStore }: KeyDependencies): Promise<Output<'keys.list'>> {
  const [keys, accounts, leaks] = await Promise.all([
    store.keys.list(),
    store.accounts.list(),
    store.rescues.leaks(),
  ]);
  const { phrases, withBip39Passphrase = [], sealedKeys, damagedItems } = keyStore.summary;
  return {
    keys: keys.map((key) => ({
      ...key,
      kind: signerKind(key.id),
      accounts: new Set(
        accounts.flatMap(({ signers, accountId }) => (signers.includes(key.id) ? accountId : [])),
      ).size,
    })),
    phrases: phrases.map((id, i) => ({
      id,
      name: phraseName(i),
      hasBip39Passphrase: withBip39Passphrase.includes(id),
      ...(leaks.includes(id) && { isLeaked: true as const }),
    })),
    sealedKeys,
    damagedItems,
  };
}
