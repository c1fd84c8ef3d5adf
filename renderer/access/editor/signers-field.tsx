import { Plus, X } from 'lucide-react';
import { Fragment, useState } from 'react';
import { NEW_KEY } from '../../../shared/contract/access.ts';
import type { KeyView } from '../../../shared/contract/keys.ts';
import type { Person } from '../../../shared/contract/payments.ts';
import { type SignerId, type SignerKind, shortId, signerKind } from '../../../shared/ids.ts';
import { offeredKeys } from '../../../shared/offered-keys.ts';
import { visible } from '../../../shared/text.ts';
import { call } from '../../api/call.ts';
import { useAction, useApiQuery } from '../../api/hooks.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { type Option, optionsOf, Select } from '../../ui/choice.tsx';
import { Field } from '../../ui/field.tsx';
import { Identicon } from '../../ui/identicon.tsx';
import { FailureNotice } from '../../ui/notice.tsx';
import { ownSigner, requiredOf, type SignerEntry, type SignerFormValues } from './form-values.ts';

type Choice = SignerId | 'new' | 'new evm' | 'other';

/** The keys that can be given lasting access, and a way to derive one more if there is a phrase. */
export function useNonLoginKeys() {
  const { keys, phraseId } = offeredKeys(useApiQuery('keys.list', {}));
  return {
    keys,
    derive: phraseId && ((kind: SignerKind = 'chromia') => call('keys.derive', { phraseId, kind })),
  };
}

interface Props {
  /** What a lone signer is called. */
  label: string;
  signerValues: SignerFormValues;
  onChange: (signerValues: SignerFormValues) => void;
  evmSigners: boolean;
  /** Said beside a key in the list, in the place of its id. */
  remark?: (key: KeyView) => string | undefined;
  hint?: string | undefined;
}

export function SignersField({
  label,
  signerValues: { signers, required },
  onChange,
  evmSigners,
  remark,
  hint,
}: Props) {
  const { keys, derive } = useNonLoginKeys();
  const people = useApiQuery('contacts.signers', {});
  const [atStart] = useState(signers);
  const setSigners = (signers: SignerEntry[]) => onChange({ signers, required });
  const choose = useAction(async ([index, choice]: [number, Choice]) => {
    const isNew = choice === 'new' || choice === 'new evm';
    const own = isNew
      ? await derive?.(choice === 'new' ? 'chromia' : 'evm')
      : choice === 'other'
        ? null
        : choice;
    setSigners(
      signers.map((entry, i) =>
        i === index ? { id: entry.id, own: own ?? null, typed: own ? null : '' } : entry,
      ),
    );
  });
  const options: Option<Choice>[] = [
    ...keys.filter(({ kind }) => evmSigners || kind !== 'evm').map((key) => keyOption(key, remark?.(key))),
    ...people.filter(({ id }) => evmSigners || signerKind(id) !== 'evm').map((person) => keyOption(person)),
    ...(derive ? optionsOf<Choice>(['new', 'A new key in this wallet']) : []),
    ...(derive && evmSigners ? optionsOf<Choice>(['new evm', 'A new EVM key, as in MetaMask']) : []),
    ...optionsOf<Choice>(['other', 'Someone else’s key']),
  ];
  return (
    <div className="stack tight">
      {signers.map((entry, i) => {
        const name = signers.length > 1 ? `Signer ${i + 1}` : label;
        const number = signers.length > 1 ? ` ${i + 1}` : '';
        return (
          <Fragment key={entry.id}>
            <div className="editor-row">
              <Select
                label={name}
                autoFocus={!atStart.some(({ id }) => id === entry.id)}
                options={options}
                chosen={choiceOf(entry)}
                onChange={(choice) => choose.run([i, choice])}
              />
              {signers.length > 1 && (
                <IconButton
                  icon={X}
                  label={`Remove signer ${i + 1}`}
                  onPress={() => setSigners(signers.toSpliced(i, 1))}
                />
              )}
            </div>
            {entry.typed !== null && (
              <div className="editor-row typed-key">
                <Field
                  label={`Public key${evmSigners ? ' or EVM address' : ''}${number}`}
                  variant="code"
                  value={entry.typed}
                  onChange={(typed) => setSigners(signers.with(i, { ...entry, typed }))}
                />
                <Field
                  label={`Whose key${number}`}
                  placeholder="Optional"
                  value={entry.name ?? ''}
                  onChange={(name) => setSigners(signers.with(i, { ...entry, name }))}
                />
              </div>
            )}
          </Fragment>
        );
      })}
      {hint && <p className="small">{hint}</p>}
      <FailureNotice failure={choose.failure} />
      <div className="inline under-rows">
        <Button variant="quiet" icon={Plus} onPress={() => setSigners([...signers, ownSigner(undefined)])}>
          Add a signer
        </Button>
        {signers.length > 1 && (
          <Select
            hideLabel
            label="Signatures needed"
            options={optionsOf(
              ...signers.map((_, i): [number, string] => [i + 1, `${i + 1} of ${signers.length} must sign`]),
            )}
            chosen={String(requiredOf({ signers, required }))}
            onChange={(required) => onChange({ signers, required })}
          />
        )}
      </div>
    </div>
  );
}

function choiceOf({ own, nextKey, typed }: SignerEntry): Choice | null {
  if (own === NEW_KEY || nextKey) return nextKey === 'evm' ? 'new evm' : 'new';
  return own ?? (typed === null ? null : 'other');
}

function keyOption({ id, name }: Person, remark?: string): Option<Choice> {
  return {
    id,
    value: id,
    text: name,
    content: (
      <span className="inline grow">
        <Identicon id={id} size={22} />
        <span className="truncate grow">{visible(name)}</span>
        <span className="small">{remark ?? shortId(id)}</span>
      </span>
    ),
  };
}
