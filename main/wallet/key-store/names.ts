import { signerKind } from '../../../shared/ids.ts';
import type { KeyInfo } from '../../../shared/keys.ts';
import { firstFreeName } from '../../../shared/names.ts';
import type { KeyRecord } from '../../store/tables/keys.ts';

/** A phrase is named by its place among the wallet's. */
export function phraseName(index: number): string {
  return index === 0 ? 'Recovery phrase' : `Recovery phrase ${index + 1}`;
}

/** Each key under the name that it has, or a new one. */
export function nameKeys(keys: KeyInfo[], named: KeyRecord[]): KeyRecord[] {
  const taken = [...named];
  return keys.map((key) => {
    const name = named.find(({ id }) => id === key.id)?.name ?? firstFreeName(stemOf(key), taken);
    taken.push({ ...key, name });
    return { ...key, name };
  });
}

function stemOf({ id, origin }: KeyInfo): string {
  const evm = signerKind(id) === 'evm';
  switch (origin.kind) {
    case 'derived':
      return { chromia: 'Key', evm: 'EVM key', ledger: 'Ledger Live key', chr: 'chr key' }[origin.scheme];
    case 'imported':
      return evm ? 'Imported EVM key' : 'Imported key';
    case 'browser':
      return 'Browser wallet';
    case 'login':
      return 'Login key';
  }
}
