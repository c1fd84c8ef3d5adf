import type { SignerKind } from '../../../shared/ids.ts';
import { MAX_KEY_FILE_BYTES, parseKeyFile } from '../../vault/key-file.ts';
import { openKeystore } from '../../vault/keystore-file.ts';
import { type Phrase, parsePhrase } from '../../vault/phrase.ts';
import { parsePrivateKey } from '../../vault/private-key.ts';
import { wipedAfter } from '../../vault/sealing.ts';
import { withWordlists } from '../../vault/wordlist.ts';
import type { Calls } from '../calls.ts';
import type { KeyDependencies } from './dependencies.ts';
import { beginPhrase, checkAnswers, type NewPhrase } from './new-phrase.ts';
import { discoverKeys, reportingNewKeys, scan } from './scan.ts';

export function keyCalls(deps: KeyDependencies): Calls<'keys', 'keys.list'> {
  const { keyStore, store, sync, files, host, announce } = deps;
  let onShow: NewPhrase | undefined;

  const importPhrase = (phrase: Phrase) =>
    reportingNewKeys(deps, () =>
      keyStore.change(
        async (vault) => discoverKeys(deps, vault, [await vault.addPhrase(phrase)], { includeRemoved: true }),
        {
          kind: 'phrase',
          phrase,
        },
      ),
    );
  const importKey = (secret: Uint8Array, kind: SignerKind) =>
    reportingNewKeys(deps, async () => {
      await wipedAfter(secret, () => keyStore.change((vault) => vault.importKey(secret, kind)));
      return undefined;
    });

  return {
    'keys.beginPhrase'() {
      onShow = beginPhrase(host.random);
      return { words: onShow.words, asks: onShow.asks };
    },

    async 'keys.finishPhrase'({ answers }) {
      const phrase = checkAnswers(onShow, answers);
      const id = await keyStore.change((vault) => vault.addPhrase(phrase));
      await store.preferences.set({ madePhrase: { id, at: host.clock.now() } });
      onShow = undefined;
    },

    'keys.importPhrase': async ({ phrase, chrOnly, bip39Passphrase }) =>
      importPhrase(
        await withWordlists((wordlists) =>
          parsePhrase(phrase, { allowBadChecksum: chrOnly, bip39Passphrase, wordlists }),
        ),
      ),
    'keys.importHex': ({ hex, kind }) => importKey(parsePrivateKey(hex), kind),

    async 'keys.importFile'({ file, password, bip39Passphrase }) {
      // A file is not retyped, so a wrong checksum in it is chr's and no slip.
      const bytes = await files.read(file, MAX_KEY_FILE_BYTES);
      const found = await wipedAfter(bytes, () =>
        withWordlists((wordlists) =>
          parseKeyFile(bytes, { allowBadChecksum: true, bip39Passphrase, wordlists }),
        ),
      );
      if (found.kind === 'keystore') return importKey(await openKeystore(found.keystore, password), 'evm');
      if (found.kind === 'key') return importKey(found.privateKey, 'chromia');
      const { phrase } = found;
      if (phrase.bip39Passphrase) return importPhrase(phrase);
      return reportingNewKeys(deps, () =>
        keyStore.change(async (vault) => {
          const phraseId = await vault.addPhrase(phrase);
          await vault.deriveKey(phraseId, 'chr');
          return discoverKeys(deps, vault, [phraseId], { includeRemoved: true });
        }),
      );
    },

    'keys.scan': () => scan(deps),

    async 'keys.derive'({ phraseId, kind, index }) {
      const { id } = await keyStore.change((vault) => vault.deriveKey(phraseId, kind, index));
      void sync.refreshAll().catch(host.report);
      return id;
    },

    async 'keys.rename'({ id, name }) {
      await store.keys.rename(id, name);
      announce('keys');
    },

    'keys.remove': ({ id, passphrase }) =>
      keyStore.change(async (vault) => {
        await vault.unlock(passphrase ?? undefined);
        await vault.removeKey(id);
      }),

    'keys.revealKey': async ({ id, passphrase }) =>
      (await keyStore.open()).revealKey(id, passphrase ?? undefined),

    'keys.revealPhrase': async ({ phraseId, passphrase }) =>
      (await (await keyStore.open()).revealPhrase(phraseId, passphrase ?? undefined)).split(' '),

    'keys.revealBip39Passphrase': async ({ phraseId, passphrase }) =>
      (await keyStore.open()).revealPhrase(phraseId, passphrase ?? undefined, 'bip39Passphrase'),
  };
}
