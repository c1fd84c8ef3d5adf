import { useState } from 'react';
import type { KeySearchResult } from '../../shared/contract/keys.ts';
import { Cause } from '../../shared/errors.ts';
import type { SignerKind } from '../../shared/ids.ts';
import { call } from '../api/call.ts';
import { Checkbox, optionsOf, SegmentedControl } from '../ui/choice.tsx';
import { SecretField } from '../ui/field.tsx';
import { FileField, pickedFile } from '../ui/file-field.tsx';
import { Form, type ReadField } from '../ui/form.tsx';
import { Bip39PassphraseFields, bip39PassphraseOf, PhraseField, useCauses } from './phrase-fields.tsx';

const SOURCES = optionsOf(['phrase', 'Phrase'], ['hex', 'Private key'], ['file', 'Key file']);
const KEY_KINDS = optionsOf(['chromia', 'Chromia key'], ['evm', 'EVM key, as in MetaMask']);
const SOURCE_FORMS = { phrase: PhraseImport, hex: HexImport, file: FileImport };
const IMPORTING = { action: 'Import', progress: 'Looking for accounts on the networks that are on…' };

interface Props {
  onFound: (found: KeySearchResult) => void;
}

export function ImportForm({ onFound }: Props) {
  const [source, setSource] = useState<keyof typeof SOURCE_FORMS>('phrase');
  const SourceForm = SOURCE_FORMS[source];
  return (
    <>
      <SegmentedControl
        hideLabel
        label="What to import"
        options={SOURCES}
        chosen={source}
        onChange={setSource}
      />
      <SourceForm onFound={onFound} />
    </>
  );
}

function PhraseImport({ onFound }: Props) {
  const { causes, noteCause } = useCauses();
  async function importPhrase(field: ReadField) {
    const given = {
      phrase: field('phrase'),
      chrOnly: field('chrOnly') !== '',
      bip39Passphrase: bip39PassphraseOf(field),
    };
    await call('keys.importPhrase', given).then(onFound, noteCause);
  }
  return (
    <Form {...IMPORTING} onSubmit={importPhrase}>
      <PhraseField />
      <p className="small">
        Phrases from Latchkey, MetaMask, Ledger Live and chr keygen all work, in any BIP-39 language. The
        first four letters of each word are enough.
      </p>
      <Bip39PassphraseFields causes={causes} />
      {causes.has(Cause.phraseChecksum) && (
        <Checkbox name="chrOnly" value="yes">
          chr made a key from exactly these words. Import that key alone.
        </Checkbox>
      )}
    </Form>
  );
}

function HexImport({ onFound }: Props) {
  const [kind, setKind] = useState<SignerKind>('chromia');
  return (
    <Form
      {...IMPORTING}
      onSubmit={(field) => call('keys.importHex', { hex: field('hex'), kind }).then(onFound)}
    >
      <SecretField
        name="hex"
        label="Private key in hex"
        variant="code"
        hint="No recovery phrase restores an imported key, so save a backup afterwards."
      />
      <SegmentedControl label="It is used as" options={KEY_KINDS} chosen={kind} onChange={setKind} />
    </Form>
  );
}

function FileImport({ onFound }: Props) {
  const { causes, noteCause } = useCauses();
  const isKeystore = causes.has(Cause.keystorePassword);
  async function importFile(field: ReadField) {
    const password = isKeystore ? field('password') : undefined;
    const given = { file: pickedFile(field), password, bip39Passphrase: bip39PassphraseOf(field) };
    await call('keys.importFile', given).then(onFound, noteCause);
  }
  return (
    <Form {...IMPORTING} onSubmit={importFile}>
      <FileField kind="key" />
      <p className="small">
        An Ethereum keystore (JSON), a text file with a phrase, or a file of chr, which keeps its keys in
        .chromia in your home folder. The file is only read.
      </p>
      {isKeystore && (
        <SecretField
          name="password"
          label="Keystore password"
          hint="No recovery phrase restores an imported key, so save a backup afterwards."
          autoFocus
        />
      )}
      {(!isKeystore || causes.has(Cause.possiblePassphrase)) && <Bip39PassphraseFields causes={causes} />}
    </Form>
  );
}
