import './notice.css';
import { ChevronRight, CircleAlert, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Cause, type Failure } from '../../shared/errors.ts';
import type { Warning } from '../../shared/review.ts';
import { visible, withoutLinks } from '../../shared/text.ts';
import { reveal } from './reveal.ts';

export type Tone = 'accent' | 'caution' | 'danger';

const WHOLE_ID = /\b([0-9A-F]{40,})\b/;
const ICONS = { info: Info, caution: TriangleAlert, danger: CircleAlert };
/** Failures that ask for one more thing, where the user has done nothing wrong. */
const QUESTIONS: string[] = [Cause.possiblePassphrase, Cause.keystorePassword];

interface NoticeProps {
  tone: keyof typeof ICONS;
  role?: 'alert' | 'status';
  children: ReactNode;
}

export function Notice({ tone, role, children }: NoticeProps) {
  const Icon = ICONS[tone];
  return (
    <div role={role} className={`notice ${tone}`}>
      <Icon />
      <div className="stack tight grow">{children}</div>
    </div>
  );
}

export function FailureNotice({ failure }: { failure: Failure | null }) {
  if (!failure) return null;
  return (
    <div ref={reveal}>
      <Notice tone={QUESTIONS.includes(failure.name) ? 'caution' : 'danger'} role="alert">
        <FailureText failure={failure} />
      </Notice>
    </div>
  );
}

export function FailureText({ failure }: { failure: Failure }) {
  return (
    <>
      <p>{visible(failure.message)}</p>
      <NodeWords failure={failure} />
    </>
  );
}

export function NodeWords({ failure: { nodeWords } }: { failure: Failure }) {
  if (!nodeWords) return null;
  return (
    <Disclosure title="The node’s own words, not checked by Latchkey">
      <pre>{withoutLinks(nodeWords)}</pre>
    </Disclosure>
  );
}

export function Warnings({ warnings }: { warnings: Warning[] }) {
  return warnings.map(({ severity, message }) => (
    <Notice key={message} tone={severity}>
      <WarningText message={message} />
    </Notice>
  ));
}

export function WarningText({ message }: { message: string }) {
  return (
    <p>
      {[...visible(message).split(WHOLE_ID).entries()].map(([position, part]) =>
        position % 2 === 1 ? <code key={position}>{part}</code> : part,
      )}
    </p>
  );
}

/** Detail that is one click away. */
export function Disclosure({
  title,
  isOpen,
  children,
}: {
  title: string;
  isOpen?: boolean;
  children: ReactNode;
}) {
  return (
    <details className="disclosure" open={isOpen}>
      <summary>
        <ChevronRight />
        {title}
      </summary>
      {children}
    </details>
  );
}

export function Tag({ tone, children }: { tone?: Tone; children: ReactNode }) {
  return <span className={`tag ${tone ?? ''}`}>{children}</span>;
}
