import type { Input } from '../../../shared/contract/index.ts';
import { parsePhrase } from '../../vault/phrase.ts';
import { withWordlists } from '../../vault/wordlist.ts';
import { readBackup, restoreData } from './backup.ts';
import type { KeyDependencies } from './dependencies.ts';

/** Reads the phrase or the backup that stands in for a forgotten passphrase, and gives what opens the vault with it. */
export async function recoveryBy(
  deps: KeyDependencies,
  { proof, passphrase }: Input<'vault.recover'>,
): Promise<() => Promise<void>> {
  const { keyStore } = deps;
  if (proof.kind === 'phrase') {
    // The vault takes only its own phrase, so a wrong checksum cannot be a slip.
    const options = { allowBadChecksum: true, bip39Passphrase: proof.bip39Passphrase };
    const phrase = await withWordlists((wordlists) => parsePhrase(proof.phrase, { ...options, wordlists }));
    return () => keyStore.recover({ kind: 'phrase', phrase }, passphrase);
  }
  const backup = await readBackup(deps, proof);
  return () => keyStore.recover({ kind: 'backup', backup }, passphrase, () => restoreData(deps, backup));
}
