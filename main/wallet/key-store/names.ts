import { signerKind } from '../../../shared/ids.ts';
import type { KeyInfo } from '../../../shared/keys.ts';
import type { KeyRecord } from '../../store/tables/keys.ts';

/** "Account 1", or the lowest number that is still free. */
export function firstFreeName(stem: string, taken: { name: string }[]): string {
  const names = new Set(taken.map(({ name }) => name));
  let number = 1;
  while (names.has(`${stem} ${number}`)) number++;
  return `${stem} ${number}`;
}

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
