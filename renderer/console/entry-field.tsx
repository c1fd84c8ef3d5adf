import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Entry, isLiteral, type Problem } from '../../shared/contract/console.ts';
import { fieldsOf, itemOf, type RellType, type Structs, typeName } from '../../shared/rell.ts';
import { visible } from '../../shared/text.ts';
import { Button } from '../ui/button.tsx';
import { Select } from '../ui/choice.tsx';
import { Field } from '../ui/field.tsx';
import { MenuItem, MoreMenu } from '../ui/menu.tsx';
import { blankEntry } from './entries.ts';
import { KnownIds } from './known-ids.tsx';

const LITERAL = 'Rell literal: 1, 1L, "text", x"0A", [1, 2], ["key": 1]';
const PLACEHOLDERS: Partial<Record<RellType['kind'], string>> = {
  byte_array: 'Hex',
  decimal: '0.0',
  entity: 'Row id',
  json: 'JSON',
  gtv: LITERAL,
  opaque: LITERAL,
};

/** What the fields of one call share. */
export interface CallFormState {
  structs: Structs;
  problems: Problem[];
  /** No entry takes an item out of its list, or leaves a parameter to its default. */
  set(at: number[], entry: Entry | undefined): void;
  restate(at: number[]): void;
}

interface Props {
  form: CallFormState;
  at: number[];
  label: string;
  type: RellType;
  entry: Entry | undefined;
  /** What it is called to have no entry here, where that is allowed. */
  removal?: string | undefined;
}

/** One value of any Rell type, with its type and its menu beside its name. */
export function EntryField(props: Props) {
  const { form, at, label, type, entry, removal } = props;
  const empty = blankEntry(type, form.structs);
  const plain = type.kind === 'nullable' ? type.of : type;
  const isLiteralAnyway = plain.kind === 'gtv' || plain.kind === 'opaque';
  // Nothing can be lost from an empty field, and it has no value to restate.
  const toLiteral = () =>
    JSON.stringify(entry) === JSON.stringify(empty) ? form.set(at, { literal: '' }) : form.restate(at);
  const toForm = (literal: string) => (literal.trim() ? form.restate(at) : form.set(at, empty));

  return (
    <div className="entry">
      <Control {...props} />
      <div className="entry-side">
        <code className="truncate" title={visible(typeName(type))}>
          {visible(typeName(type))}
        </code>
        {entry !== undefined && (
          <MoreMenu about={label}>
            {isLiteral(entry) ? (
              <MenuItem label="Use the form" onAction={() => toForm(entry.literal)} />
            ) : (
              !isLiteralAnyway && <MenuItem label="Write as a Rell literal" onAction={toLiteral} />
            )}
            <MenuItem label={empty === null ? 'Set to null' : 'Clear'} onAction={() => form.set(at, empty)} />
            {removal && <MenuItem label={removal} onAction={() => form.set(at, undefined)} />}
          </MoreMenu>
        )}
      </div>
    </div>
  );
}

function Control({ form, at, label, type, entry }: Props) {
  const { structs, problems } = form;
  const set = (entry: Entry) => form.set(at, entry);
  const nullable = type.kind === 'nullable';
  const plain = nullable ? type.of : type;
  const [item, fields] = [itemOf(plain), fieldsOf(plain, structs)];
  const problem = problems.find((each) => each.at.join() === at.join());
  const error =
    problem &&
    visible(
      entry && isLiteral(entry) && problem.field ? `${problem.field}: ${problem.message}` : problem.message,
    );

  if (entry === undefined || (entry === null && (item || fields))) {
    return (
      <Group label={label} error={error}>
        <div className="inline">
          <span className="small">
            {entry === null ? 'null' : 'Left out: the chain must have a default for it.'}
          </span>
          <Button
            variant="quiet"
            icon={Plus}
            onPress={() => set(blankEntry(entry === null ? plain : type, structs))}
          >
            Give a value
          </Button>
        </div>
      </Group>
    );
  }
  if (isLiteral(entry)) {
    const onChange = (literal: string) => set({ literal });
    return (
      <Field
        variant="code"
        rows={1}
        {...{ label, error, onChange }}
        placeholder={LITERAL}
        value={entry.literal}
      />
    );
  }
  if (Array.isArray(entry)) {
    return (
      <Group label={label} error={error}>
        {[...entry.entries()].map(([position, part]) => {
          const { name, type = item } = fields?.[position] ?? {};
          const partProps = { form, at: [...at, position], label: visible(name ?? `${label}[${position}]`) };
          return (
            type && (
              <EntryField key={position} {...partProps} type={type} entry={part} removal={item && 'Remove'} />
            )
          );
        })}
        {item && (
          <Button variant="quiet" icon={Plus} onPress={() => set([...entry, blankEntry(item, structs)])}>
            Add to {label}
          </Button>
        )}
      </Group>
    );
  }

  const names = plain.kind === 'boolean' ? ['false', 'true'] : plain.kind === 'enum' ? plain.values : null;
  if (names) {
    const options = [...(nullable ? [null] : []), ...names].map((value) => ({
      id: JSON.stringify(value),
      value,
      text: visible(value ?? 'null'),
    }));
    return (
      <>
        <Select label={label} options={options} chosen={JSON.stringify(entry)} onChange={set} />
        <FieldError error={error} />
      </>
    );
  }
  return (
    <Field
      variant="code"
      label={label}
      error={error}
      rows={plain.kind === 'json' || entry?.includes('\n') ? 1 : undefined}
      placeholder={entry === null ? 'null' : nullable ? 'Empty, but not null' : PLACEHOLDERS[plain.kind]}
      value={entry ?? ''}
      onChange={(text) => set(text === '' && nullable ? null : text)}
      suffix={plain.kind === 'byte_array' && <KnownIds about={label} onPick={set} />}
    />
  );
}

function Group({
  label,
  error,
  children,
}: {
  label: string;
  error: string | undefined;
  children: ReactNode;
}) {
  return (
    <fieldset className="parts">
      <legend>{label}</legend>
      <div>{children}</div>
      <FieldError error={error} />
    </fieldset>
  );
}

function FieldError({ error }: { error: string | undefined }) {
  return (
    error && (
      <p role="alert" className="field-error">
        {error}
      </p>
    )
  );
}
