import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { toFailure } from '../../shared/errors.ts';
import { call } from '../api/call.ts';
import { Button } from '../ui/button.tsx';
import { Field } from '../ui/field.tsx';
import { Form } from '../ui/form.tsx';
import { FailureNotice, Notice } from '../ui/notice.tsx';
import { LoadingMessage } from '../ui/progress.tsx';
import { PhraseWords } from './phrase-words.tsx';

/** Under no topic, since asking again would make another phrase, and dropped as soon as it is off screen. */
function useUnsavedPhrase() {
  return useQuery({ queryKey: ['unsaved phrase'], queryFn: () => call('keys.beginPhrase', {}), gcTime: 0 });
}

export function NewPhrase({ onDone }: { onDone: () => void }) {
  const { data: phrase, error } = useUnsavedPhrase();
  const [checking, setChecking] = useState(false);

  if (error) return <FailureNotice failure={toFailure(error)} />;
  if (!phrase) return <LoadingMessage>Making a phrase…</LoadingMessage>;
  if (!checking) {
    return (
      <Form key="words" action="I have written them down" onSubmit={async () => setChecking(true)}>
        <p className="muted lead">
          Write these words on paper, in order. They restore your keys on any computer.
        </p>
        <PhraseWords words={phrase.words} />
        <Notice tone="caution">
          Whoever has these words has your tokens. Never type them into a website or give them to anyone.
        </Notice>
      </Form>
    );
  }
  return (
    <Form
      key="check"
      action="Check and save"
      otherActions={<Button onPress={() => setChecking(false)}>See the words again</Button>}
      onSubmit={(field) =>
        call('keys.finishPhrase', { answers: phrase.asks.map((at) => field(`word ${at}`)) }).then(onDone)
      }
    >
      <p className="muted lead">Type these words from your paper, to be sure that it is right.</p>
      <div className="columns">
        {phrase.asks.map((at, i) => (
          <Field key={at} name={`word ${at}`} label={`Word ${at + 1}`} autoFocus={i === 0} />
        ))}
      </div>
    </Form>
  );
}
