import './form.css';
import { Eye, EyeOff } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import {
  FieldError,
  Input,
  Label,
  Text,
  TextArea,
  TextField,
  type TextFieldProps,
} from 'react-aria-components';
import { IconButton } from './button.tsx';

interface Props extends Omit<TextFieldProps, 'children' | 'className'> {
  label: string;
  hideLabel?: boolean;
  hint?: ReactNode;
  error?: string | undefined;
  placeholder?: string;
  variant?: 'code' | 'numeric';
  /** Makes it a text area. */
  rows?: number;
  /** Sits inside the box, after the text. */
  suffix?: ReactNode;
}

export function Field({
  label,
  hideLabel,
  hint,
  error,
  placeholder,
  variant,
  rows,
  suffix,
  ...props
}: Props) {
  return (
    <TextField
      autoComplete="off"
      spellCheck="false"
      validationBehavior="aria"
      isInvalid={error !== undefined}
      className="field"
      aria-label={hideLabel ? label : undefined}
      {...props}
    >
      {!hideLabel && <Label>{label}</Label>}
      <div className={`box ${variant ?? ''}`}>
        {rows ? <TextArea rows={rows} placeholder={placeholder} /> : <Input placeholder={placeholder} />}
        {suffix}
      </div>
      {hint && (
        <Text slot="description" className="small">
          {hint}
        </Text>
      )}
      <FieldError className="field-error">
        <span role="alert">{error}</span>
      </FieldError>
    </TextField>
  );
}

export function SecretField(props: Omit<Props, 'type' | 'suffix' | 'rows'>) {
  const [shown, setShown] = useState(false);
  const toggle = (
    <IconButton
      icon={shown ? EyeOff : Eye}
      label={shown ? 'Hide what is typed' : 'Show what is typed'}
      onPress={() => setShown(!shown)}
    />
  );
  return <Field {...props} type={shown ? 'text' : 'password'} suffix={toggle} />;
}
