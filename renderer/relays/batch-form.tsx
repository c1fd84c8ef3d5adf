import { FileText, FileUp, Plus, X } from 'lucide-react';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { useReview } from '../review/use-review.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Checkbox } from '../ui/choice.tsx';
import { Field } from '../ui/field.tsx';
import { Form } from '../ui/form.tsx';
import { createKeyedState } from '../ui/keyed-state.ts';
import { FailureNotice } from '../ui/notice.tsx';

interface RecordInput {
  key: string;
  scope: string;
  isPublic: boolean;
  text: string;
  file: { file: string; name: string } | null;
}

const blank = (scope = ''): RecordInput => ({
  key: crypto.randomUUID(),
  scope,
  isPublic: false,
  text: '',
  file: null,
});

const useInputs = createKeyedState([blank()]);

export function BatchForm({ set, onSent }: { set: string; onSent: () => void }) {
  const review = useReview();
  const [inputs, setInputs] = useInputs('batch');

  async function submit() {
    const records = inputs.map(({ scope, isPublic, text, file }) => ({
      scope,
      isPublic,
      content: file ? { file: file.file } : { text },
    }));
    await review(await call('relayRecords.draft', { set, records }), () => {
      setInputs(() => [blank()]);
      onSent();
    });
  }

  const more = (
    <>
      <Button icon={Plus} onPress={() => setInputs(() => [...inputs, blank(inputs.at(-1)?.scope)])}>
        Add a record
      </Button>
      <span className="small grow">The records are stored together or not at all, up to 700 KiB.</span>
    </>
  );
  return (
    <div className="card padded">
      <Form action="Review" progress="Checking the relays…" otherActions={more} onSubmit={submit}>
        {inputs.map((record, i) => (
          <RecordFields
            key={record.key}
            label={`Record ${i + 1}`}
            record={record}
            autoFocus={i > 0}
            onChange={(changes) =>
              setInputs((all) =>
                all.map((each) => (each.key === record.key ? { ...each, ...changes } : each)),
              )
            }
            onDrop={inputs.length > 1 ? () => setInputs(() => inputs.toSpliced(i, 1)) : undefined}
          />
        ))}
      </Form>
    </div>
  );
}

interface RecordFieldsProps {
  label: string;
  record: RecordInput;
  autoFocus: boolean;
  onChange: (changes: Partial<RecordInput>) => void;
  onDrop: (() => void) | undefined;
}

function RecordFields({
  label,
  record: { scope, isPublic, text, file },
  autoFocus,
  onChange,
  onDrop,
}: RecordFieldsProps) {
  const pick = useAction(async () => onChange({ file: await call('system.pickFile', { kind: 'record' }) }));
  return (
    <fieldset aria-label={label} className="relay-record-fields">
      <div className="stack tight">
        <Field
          autoFocus={autoFocus}
          label="Collection"
          placeholder="notes"
          value={scope}
          onChange={(scope) => onChange({ scope })}
        />
        <Checkbox isSelected={isPublic} onChange={(isPublic) => onChange({ isPublic })}>
          Public
        </Checkbox>
        <span className="small">{isPublic ? 'Anyone can read it, for good.' : 'Encrypted to your key.'}</span>
      </div>
      <div className="stack tight">
        {file ? (
          <div className="field">
            <span className="react-aria-Label">File</span>
            <div className="box file">
              <FileText className="muted" />
              <span className="truncate grow">{file.name}</span>
            </div>
          </div>
        ) : (
          <Field label="Text" rows={2} value={text} onChange={(text) => onChange({ text })} />
        )}
        <div className="inline">
          <Button
            variant="quiet"
            icon={file ? FileText : FileUp}
            isPending={pick.pending}
            onPress={() => (file ? onChange({ file: null }) : pick.run())}
          >
            {file ? 'Write text instead' : 'Use a file instead…'}
          </Button>
          <span className="grow" />
          {onDrop && <IconButton icon={X} label={`Remove ${label.toLowerCase()}`} onPress={onDrop} />}
        </div>
        <FailureNotice failure={pick.failure} />
      </div>
    </fieldset>
  );
}
