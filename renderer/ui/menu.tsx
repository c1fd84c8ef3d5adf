import './choice.css';
import { Ellipsis, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Menu as AriaMenu, MenuItem as AriaMenuItem, MenuTrigger, Popover } from 'react-aria-components';
import { IconButton } from './button.tsx';

export function Menu({ trigger, children }: { trigger: ReactNode; children: ReactNode }) {
  return (
    <MenuTrigger>
      {trigger}
      <Popover placement="bottom end" offset={4} className="popover">
        <AriaMenu>{children}</AriaMenu>
      </Popover>
    </MenuTrigger>
  );
}

/** The rarer things that can be done to one row. */
export function MoreMenu({ about, children }: { about: string; children: ReactNode }) {
  return <Menu trigger={<IconButton icon={Ellipsis} label={`More for ${about}`} />}>{children}</Menu>;
}

interface MenuItemProps {
  label: string;
  icon?: LucideIcon;
  destructive?: boolean;
  onAction: () => void;
  /** Shown in place of the label. */
  children?: ReactNode;
}

export function MenuItem({ label, icon: Icon, destructive, onAction, children }: MenuItemProps) {
  return (
    <AriaMenuItem
      textValue={label}
      onAction={onAction}
      className={destructive ? 'option destructive' : 'option'}
    >
      {Icon && <Icon />}
      {children ?? label}
    </AriaMenuItem>
  );
}
