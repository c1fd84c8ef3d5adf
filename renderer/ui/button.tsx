import './button.css';
import type { LucideIcon } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { Button as AriaButton, type ButtonProps, Tooltip, TooltipTrigger } from 'react-aria-components';
import { Spinner } from './progress.tsx';

interface Props extends Omit<ButtonProps, 'children' | 'className'> {
  variant?: 'primary' | 'plain' | 'quiet' | 'danger';
  icon?: LucideIcon;
  children: ReactNode;
}

export function Button({ variant = 'plain', icon: Icon, children, ...props }: Props) {
  return (
    <SingleClickButton {...props} className={`button ${variant}`}>
      {props.isPending ? <Spinner /> : Icon && <Icon />}
      {children}
    </SingleClickButton>
  );
}

/**
 * Ignores the second click of a double click. By then quick work has ended and would run again, or another
 * button has come under the pointer, as a receipt's does after "Approve and sign".
 */
function SingleClickButton({ onPress, ...props }: ButtonProps) {
  const isRepeat = useRef(false);
  return (
    <AriaButton
      {...props}
      onClickCapture={(click) => {
        isRepeat.current = click.detail > 1;
        // A click's default is to submit the button's form.
        if (isRepeat.current) click.preventDefault();
      }}
      onPress={(press) => {
        if (press.pointerType === 'keyboard' || !isRepeat.current) onPress?.(press);
      }}
    />
  );
}

interface IconButtonProps extends Omit<ButtonProps, 'children' | 'className'> {
  icon: LucideIcon;
  label: string;
}

/** It takes every click, so that one can page or step quickly. */
export function IconButton({ icon: Icon, label, ...props }: IconButtonProps) {
  return (
    <TooltipTrigger delay={500} closeDelay={0}>
      <AriaButton {...props} aria-label={label} className="button quiet icon-only">
        {props.isPending ? <Spinner /> : <Icon />}
      </AriaButton>
      <Tooltip offset={6} className="tooltip">
        {label}
      </Tooltip>
    </TooltipTrigger>
  );
}

interface TileProps extends Omit<ButtonProps, 'children' | 'className'> {
  icon: LucideIcon;
  title: string;
  recommended?: boolean;
  children: ReactNode;
}

/** One of a few ways to go on, with a line on what it means. */
export function Tile({ icon: Icon, title, recommended, children, ...props }: TileProps) {
  return (
    <SingleClickButton {...props} className={recommended ? 'tile recommended' : 'tile'}>
      <span className="icon-badge">{props.isPending ? <Spinner /> : <Icon />}</span>
      <span className="grow">
        <strong>{title}</strong> <span className="small">{children}</span>
      </span>
    </SingleClickButton>
  );
}
