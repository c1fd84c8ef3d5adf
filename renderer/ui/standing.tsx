import type { ComponentType, ReactNode } from 'react';
import type { Tone } from './notice.tsx';
import { Emblem } from './page.tsx';
import { Spinner } from './progress.tsx';

/** How a state is shown wherever it appears. */
export interface Look {
  label: string;
  icon: ComponentType;
  /** None while it is under way. */
  tone?: Tone;
}

/** How far something that was signed has come. The children say what follows from it. */
export function Standing({ label, icon, tone, children }: Look & { children: ReactNode }) {
  return (
    <div role="status" className="standing">
      <Emblem icon={tone ? icon : Spinner} tone={tone} />
      <div className="grow">
        <strong>{label}</strong>
        <div className="soft">{children}</div>
      </div>
    </div>
  );
}
