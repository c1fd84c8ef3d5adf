import { type ReactNode, useState } from 'react';
import type { KeyRing, KeyView } from '../../shared/contract/keys.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { pluralize } from '../../shared/plural.ts';
import { call } from '../api/call.ts';
import { PhraseWords } from '../phrase/phrase-words.tsx';
import { Checkbox } from '../ui/choice.tsx';
import { Dialog, DoneActions, FormDialog } from '../ui/dialog.tsx';
import { SecretField } from '../ui/field.tsx';
import { Form, type ReadField } from '../ui/form.tsx';
import { FullId, PartyLabel } from '../ui/id.tsx';
import { Notice } from '../ui/notice.tsx';
import { CurrentPassphraseField, currentPassphrase } from '../ui/passphrase.tsx';

export function RevealKeyDialog({ keyView: { id, name } }: { keyView: KeyView }) {
  return (
    <RevealDialog
      title={`Private key of ${name}`}
      reveal={async (passphrase) => (
        <p className="secret">
          <FullId id={await call('keys.revealKey', { id, passphrase })} />
        </p>
      )}
    />
  );
}

export function RevealPhraseDialog({ phrase }: { phrase: KeyRing['phrases'][number] }) {
  async function reveal(passphrase: string | null) {
    const asked = { phraseId: phrase.id, passphrase };
    return (
      <>
        <PhraseWords words={await call('keys.revealPhrase', asked)} />
        {phrase.hasBip39Passphrase && (
          <div className="stack tight">
            <p>These words restore your keys only together with this BIP-39 passphrase:</p>
            <p className="secret">
              <code>{await call('keys.revealBip39Passphrase', asked)}</code>
            </p>
          </div>
        )}
      </>
    );
  }
  return <RevealDialog title={phrase.name} reveal={reveal} />;
}

interface RevealProps {
  title: string;
  reveal: (passphrase: string | null) => Promise<ReactNode>;
}

function RevealDialog({ title, reveal }: RevealProps) {
  const [secret, setSecret] = useState<ReactNode>();
  return (
    <Dialog title={title}>
      <Notice tone="caution">
        Whoever sees this can take your tokens. Make sure that nobody is watching and that your screen is not
        shared. No honest helpdesk asks for it.
      </Notice>
      {secret ? (
        <>
          {secret}
          <DoneActions label="Hide" />
        </>
      ) : (
        <Form action="Reveal" onSubmit={(field) => reveal(currentPassphrase(field)).then(setSecret)}>
          <CurrentPassphraseField />
        </Form>
      )}
    </Dialog>
  );
}

export function RemoveKeyDialog({ keyView: { id, name, origin, accounts } }: { keyView: KeyView }) {
  const forGood = origin.kind !== 'derived';
  async function remove(field: ReadField) {
    if (forGood && !field('accepted')) throw new LatchkeyError('Tick the box first: this cannot be undone.');
    await call('keys.remove', { id, passphrase: currentPassphrase(field) });
  }
  return (
    <FormDialog destructive title={`Remove ${name}?`} action="Remove key" onSubmit={remove}>
      <PartyLabel party={{ id, name }} />
      <Notice tone={forGood ? 'danger' : 'info'}>
        {forGood
          ? 'No recovery phrase restores this key. Without a backup or another copy, it is gone for good.'
          : `Its recovery phrase stays, and Add a key brings it back as number ${origin.index}.`}
        {accounts > 0 &&
          ` It signs for ${pluralize(accounts, 'account')}, which you may no longer be able to use.`}
      </Notice>
      <CurrentPassphraseField />
      {forGood && (
        <Checkbox name="accepted" value="yes">
          I have a copy of this key, or no longer need it.
        </Checkbox>
      )}
    </FormDialog>
  );
}

export function OpenSealedKeysDialog() {
  return (
    <FormDialog
      title="Open the sealed keys"
      action="Open them"
      onSubmit={(field) => call('vault.reclaim', { oldPassphrase: field('old') })}
    >
      <SecretField
        name="old"
        label="The old passphrase"
        hint="Your present passphrase stays as it is."
        autoFocus
      />
    </FormDialog>
  );
}
