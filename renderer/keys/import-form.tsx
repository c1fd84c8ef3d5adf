import { useState } from 'react';
import type { KeySearchResult } from '../../shared/contract/keys.ts';
import { Cause, toFailure } from '../../shared/errors.ts';
import type { SignerKind } from '../../shared/ids.ts';
import { call } from '../api/call.ts';
import { Checkbox, optionsOf, SegmentedControl } from '../ui/choice.tsx';
import { Field, SecretField } from '../ui/field.tsx';
import { FileField, pickedFile } from '../ui/file-field.tsx';
import { Form, type ReadField } from '../ui/form.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { describeFound } from './found.ts';

const SOURCES = optionsOf(['phrase', 'Phrase'], ['hex', 'Private key'], ['file', 'chr key file']);
export const KEY_KINDS = optionsOf(['chromia', 'Chromia key'], ['evm', 'EVM key, as in MetaMask']);
const SOURCE_FORMS = { phrase: PhraseImport, hex: HexImport, file: FileImport };
const IMPORTING = { action: 'Import', progress: 'Looking for accounts on the networks that are on…' };

export function ImportForm({ onDone }: { onDone: () => void }) {
  const [source, setSource] = useState<keyof typeof SOURCE_FORMS>('phrase');
  const { toast } = useOverlays();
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
      <SourceForm
        onFound={(found) => {
          toast(describeFound(found));
          onDone();
        }}
      />
    </>
  );
}

interface SourceProps {
  onFound: (found: KeySearchResult) => void;
}

export function PhraseField() {
  return <Field name="phrase" label="Recovery phrase" rows={3} placeholder="12 to 24 words" />;
}

function PhraseImport({ onFound }: SourceProps) {
  const [checksumFailed, setChecksumFailed] = useState(false);
  async function importPhrase(field: ReadField) {
    try {
      onFound(await call('keys.importPhrase', { phrase: field('phrase'), chrOnly: field('chrOnly') !== '' }));
    } catch (error) {
      setChecksumFailed(toFailure(error).name === Cause.phraseChecksum);
      throw error;
    }
  }
  return (
    <Form {...IMPORTING} onSubmit={importPhrase}>
      <PhraseField />
      <p className="small">Phrases from Latchkey, MetaMask and chr keygen all work.</p>
      {checksumFailed && (
        <Checkbox name="chrOnly" value="yes">
          chr made a key from exactly these words. Import that key alone.
        </Checkbox>
      )}
    </Form>
  );
}

function HexImport({ onFound }: SourceProps) {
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

function FileImport({ onFound }: SourceProps) {
  return (
    <Form
      {...IMPORTING}
      onSubmit={(field) => call('keys.importFile', { file: pickedFile(field) }).then(onFound)}
    >
      <FileField kind="key" />
      <p className="small">
        chr keeps its keys in the folder .chromia in your home folder. The file is only read.
      </p>
    </Form>
  );
}
