import type { LucideIcon } from 'lucide-react';
import { type ComponentType, createContext, type ReactNode, use } from 'react';
import { Button, type ButtonProps } from 'react-aria-components';
import type { Tone } from './notice.tsx';

interface PageProps {
  title: string;
  actions?: ReactNode;
  /** `narrow` suits one form and `wide` two columns; `filled` leaves the scrolling to a child. */
  layout?: 'narrow' | 'wide' | 'filled';
  children: ReactNode;
}

/** The pages that belong together with the one that is shown, itself included. Their titles stand side by side. */
export const PageTabs = createContext<{ title: string; link: ButtonProps }[]>([]);

export function Page({ title, actions, layout, children }: PageProps) {
  const tabs = use(PageTabs);
  return (
    <div className={`page ${layout ?? ''}`}>
      <header className="inline">
        {tabs.length === 0 ? (
          <Title>{title}</Title>
        ) : (
          <div className="page-tabs grow">
            {tabs.map((tab) =>
              tab.title === title ? (
                <Title key={tab.title}>{title}</Title>
              ) : (
                <Button key={tab.title} {...tab.link}>
                  {tab.title}
                </Button>
              ),
            )}
          </div>
        )}
        {actions}
      </header>
      {children}
    </div>
  );
}

/** Takes the focus when it appears, so that the keyboard and a screen reader start from the top. */
export function Title({ children }: { children: string }) {
  return (
    <h1 key={children} ref={takeFocus} tabIndex={-1} className="grow">
      {children}
    </h1>
  );
}

function takeFocus(heading: HTMLElement | null) {
  if (!document.activeElement?.closest('main, [role=dialog]')) heading?.focus();
}

interface SectionProps {
  title: string;
  actions?: ReactNode;
  children: ReactNode;
}

export function Section({ title, actions, children }: SectionProps) {
  return (
    <section aria-label={title} className="section">
      <div className="inline">
        <h2 className="grow">{title}</h2>
        {actions}
      </div>
      <div className="card">{children}</div>
    </section>
  );
}

interface RowProps {
  title: ReactNode;
  detail?: ReactNode;
  icon?: ReactNode;
  /** Its controls. */
  children?: ReactNode;
}

export function Row({ title, detail, icon, children }: RowProps) {
  return (
    <div className="row">
      {icon}
      <div className="grow">
        <div className="row-title">{title}</div>
        {detail && <div className="small">{detail}</div>}
      </div>
      {children && <div className="inline">{children}</div>}
    </div>
  );
}

export function IconBadge({ icon: Icon, tone }: { icon: ComponentType; tone?: Tone }) {
  return (
    <span className={`icon-badge ${tone ?? ''}`}>
      <Icon />
    </span>
  );
}

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  /** The next step. */
  action?: ReactNode;
  children: ReactNode;
}

export function EmptyState({ icon, title, action, children }: EmptyStateProps) {
  return (
    <div className="empty">
      <IconBadge icon={icon} />
      <h2>{title}</h2>
      <p className="muted">{children}</p>
      {action && <div className="inline">{action}</div>}
    </div>
  );
}

export function DescriptionList({ children }: { children: ReactNode }) {
  return <dl className="description-list">{children}</dl>;
}

export function DescriptionItem({ label, children }: { label: string; children: ReactNode }) {
  return (
    <>
      <dt>{label}</dt>
      <dd>{children}</dd>
    </>
  );
}
