import {
  type Choice,
  COLUMN_ROLES,
  ColumnRole,
  type Question,
  type SheetReading,
} from '../../shared/contract/payouts.ts';
import { visible } from '../../shared/text.ts';
import { Button } from '../ui/button.tsx';
import { optionsOf, Select } from '../ui/choice.tsx';
import { Notice } from '../ui/notice.tsx';
import { Section } from '../ui/page.tsx';
import { usePage } from '../ui/pager.tsx';

const ROLES = optionsOf<ColumnRole>(
  ...ColumnRole.options.map((role): [ColumnRole, string] => [role, COLUMN_ROLES[role]]),
);

interface Props {
  reading: SheetReading;
  onChoose: (choice: Choice) => void;
}

/** What the sheet leaves in doubt. One that is answered stays, so that the answer can be seen and changed. */
export function Questions({ reading, onChoose }: Props) {
  return reading.questions.map((question) => (
    <Notice key={question.text} tone={toneOf(question)}>
      <p>{visible(question.text)}</p>
      {question.options.length > 0 && (
        <div className="inline answers">
          {question.answer !== null && (
            <strong className="grow">Your answer: {visible(question.answer)}</strong>
          )}
          {question.answer !== null && question.options.some(({ label }) => label !== question.answer) && (
            <span className="small">Change to</span>
          )}
          {question.options.map(
            ({ label, choice }) =>
              label !== question.answer && (
                <Button key={label} onPress={() => onChoose(choice)}>
                  {visible(label)}
                </Button>
              ),
          )}
        </div>
      )}
    </Notice>
  ));
}

function toneOf({ answer, options }: Question) {
  if (answer !== null) return 'info';
  return options.length > 0 ? 'caution' : 'danger';
}

/** Which column is read as what. */
export function Columns({ reading: { worksheets, worksheet, columns }, onChoose }: Props) {
  const { shown, pager } = usePage(columns, 16, 'columns');
  return (
    <Section title="Columns" actions={pager}>
      <div className="padded sheet-columns">
        {worksheets.length > 1 && (
          <div className="worksheet">
            <Select
              label="Worksheet"
              options={optionsOf(...worksheets.map((name): [string, string] => [name, visible(name)]))}
              chosen={worksheet}
              onChange={(worksheet) => onChoose({ worksheet })}
            />
          </div>
        )}
        {shown.map(({ place, letter, heading, sample, role }) => (
          <div key={place} className="stack tight">
            <Select
              label={heading ? `${letter} · ${visible(heading)}` : `Column ${letter}`}
              options={ROLES}
              chosen={role}
              onChange={(role) => onChoose({ column: place, role })}
            />
            <bdi className="small truncate">{visible(sample) || 'Empty'}</bdi>
          </div>
        ))}
      </div>
    </Section>
  );
}
