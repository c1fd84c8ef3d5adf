import type { ComponentType, ReactNode } from 'react';
import type { Tone } from './notice.tsx';
import { IconBadge } from './page.tsx';
import { Spinner } from './progress.tsx';

/** How a state is shown wherever it appears. */
export interface Status {
  label: string;
  icon: ComponentType;
  /** None while it is under way. */
  tone?: Tone;
}

/** How far something that was signed has come. The children say what follows from it. */
export function StatusPanel({ label, icon, tone, children }: Status & { children: ReactNode }) {
  return (
    <div role="status" className="status-panel">
      <IconBadge icon={tone ? icon : Spinner} tone={tone} />
      <div className="grow">
        <strong>{label}</strong>
        <div className="muted">{children}</div>
      </div>
    </div>
  );
}
