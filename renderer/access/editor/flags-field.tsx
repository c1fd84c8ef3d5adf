import { Plus } from 'lucide-react';
import { useState } from 'react';
import { Button } from '../../ui/button.tsx';
import { Checkbox } from '../../ui/choice.tsx';
import { Field } from '../../ui/field.tsx';
import { FlagLabel } from '../flag-label.tsx';

interface Props {
  /** Those that the chain's operations ask for. */
  known: string[];
  flags: string[];
  onChange: (flags: string[]) => void;
}

export function FlagsField({ known, flags, onChange }: Props) {
  // An app may test for a flag that none of its handlers names.
  const [typed, setTyped] = useState<string>();
  function add() {
    const flag = typed?.trim();
    if (flag && !flags.includes(flag)) onChange([...flags, flag]);
    setTyped(undefined);
  }
  return (
    <fieldset className="group">
      <legend>Rights</legend>
      <div className="flags">
        {[...new Set([...known, ...flags])].map((flag) => (
          <Checkbox
            key={flag}
            isSelected={flags.includes(flag)}
            onChange={(on) =>
              onChange(on ? [...flags, flag].sort() : flags.filter((other) => other !== flag))
            }
          >
            <FlagLabel flag={flag} />
          </Checkbox>
        ))}
        {typed === undefined && (
          <Button variant="quiet" icon={Plus} onPress={() => setTyped('')}>
            Another right
          </Button>
        )}
      </div>
      {typed !== undefined && (
        <Field
          autoFocus
          label="The right’s name, as the app spells it"
          value={typed}
          onChange={setTyped}
          onKeyDown={(event) => {
            if (event.key !== 'Enter') return event.continuePropagation();
            event.preventDefault();
            add();
          }}
          suffix={<Button onPress={add}>Add right</Button>}
        />
      )}
    </fieldset>
  );
}
