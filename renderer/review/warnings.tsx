import './review.css';
import type { ReactNode } from 'react';
import { isStandingAdvice, type Warning } from '../../shared/review.ts';
import { visible } from '../../shared/text.ts';
import { Disclosure, Notice, WarningText } from '../ui/notice.tsx';

const GRAVEST_FIRST = ['danger', 'caution', 'info'] as const;

/** What is wrong with this very request: one box for each severity. The children end the box of dangers. */
export function ReviewWarnings({ warnings, children }: { warnings: Warning[]; children?: ReactNode }) {
  return GRAVEST_FIRST.map((severity) => {
    const shown = warnings.filter((each) => each.severity === severity && !isStandingAdvice(each));
    return (
      shown.length > 0 && (
        <Notice key={severity} tone={severity}>
          {shown.map(({ message }) => (
            <WarningText key={message} message={message} />
          ))}
          {severity === 'danger' && children}
        </Notice>
      )
    );
  });
}

export function StandingAdvice({ warnings }: { warnings: Warning[] }) {
  const advice = warnings.filter(isStandingAdvice);
  if (advice.length === 0) return null;
  return (
    <Disclosure title="Good to know before you sign">
      <ul className="folded-list">
        {advice.map(({ message }) => (
          <li key={message}>{visible(message)}</li>
        ))}
      </ul>
    </Disclosure>
  );
}
