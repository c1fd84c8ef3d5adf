import './choice.css';
import './form.css';
import { Check, ChevronsUpDown } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import {
  Select as AriaSelect,
  Button,
  CheckboxButton,
  CheckboxField,
  type CheckboxFieldProps,
  Label,
  Popover,
  RadioButton,
  RadioField,
  RadioGroup,
  SelectValue,
  SwitchButton,
  SwitchField,
  type SwitchFieldProps,
} from 'react-aria-components';
import { LongOptionList, OptionList } from './option-list.tsx';

const LONG_LIST_LENGTH = 13;

export interface Option<Value> {
  id: string;
  value: Value;
  /** What is shown, and what typing finds it by. */
  text: string;
  /** Shown in place of the text. */
  content?: ReactNode;
}

interface ChoiceProps<Value> {
  label: string;
  /** For where the place already says what is chosen. */
  hideLabel?: boolean;
  options: Option<Value>[];
  /** The id of the chosen option. */
  chosen: string | null;
  onChange: (value: Value) => void;
}

/** Options whose values are their own ids, from what each is called. */
export function optionsOf<Value extends string | number>(...named: [Value, string][]): Option<Value>[] {
  return named.map(([value, text]) => ({ id: String(value), value, text }));
}

function groupProps<Value>({ label, hideLabel, options, chosen, onChange }: ChoiceProps<Value>) {
  return {
    className: 'field',
    'aria-label': hideLabel ? label : undefined,
    value: chosen,
    onChange(id: unknown) {
      const option = options.find((option) => option.id === id);
      if (option) onChange(option.value);
    },
  };
}

export function Select<Value>({ autoFocus, ...props }: ChoiceProps<Value> & { autoFocus?: boolean }) {
  const { options, chosen } = props;
  const [isOpen, setOpen] = useState(false);
  const isLong = options.length >= LONG_LIST_LENGTH;
  return (
    <AriaSelect
      {...groupProps(props)}
      placeholder="Choose…"
      autoFocus={autoFocus}
      allowsEmptyCollection={isLong}
      onOpenChange={setOpen}
    >
      {!props.hideLabel && <Label>{props.label}</Label>}
      <Button className="box select">
        <SelectValue className="grow" />
        <ChevronsUpDown className="muted" />
      </Button>
      <Popover offset={4} className={isLong ? 'popover long' : 'popover'}>
        {isLong ? (
          // A closed list is built too, at each render, for the sake of the chosen option.
          <LongOptionList options={isOpen ? options : options.filter(({ id }) => id === chosen)} />
        ) : (
          <OptionList options={options} />
        )}
      </Popover>
    </AriaSelect>
  );
}

/** A few short options, side by side. */
export function SegmentedControl<Value>(props: ChoiceProps<Value>) {
  return (
    <RadioGroup {...groupProps(props)} orientation="horizontal">
      {!props.hideLabel && <Label>{props.label}</Label>}
      <div className="segments">
        {props.options.map(({ id, text }) => (
          <RadioField key={id} value={id}>
            <RadioButton className="segment">{text}</RadioButton>
          </RadioField>
        ))}
      </div>
    </RadioGroup>
  );
}

export function Checkbox({ children, ...props }: CheckboxFieldProps & { children: ReactNode }) {
  return (
    <CheckboxField {...props}>
      <CheckboxButton className="checkbox">
        <span className="mark">
          <Check />
        </span>
        {children}
      </CheckboxButton>
    </CheckboxField>
  );
}

export function Switch({ label, ...props }: SwitchFieldProps & { label: string }) {
  return (
    <SwitchField {...props} aria-label={label}>
      <SwitchButton className="switch" />
    </SwitchField>
  );
}
