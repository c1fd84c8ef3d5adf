import './standalone-page.css';
import { ArrowLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from './button.tsx';
import { HelpButton } from './help-button.tsx';
import { Logo } from './logo.tsx';
import { Title } from './page.tsx';

interface Props {
  title: string;
  lead?: ReactNode;
  onBack?: () => void;
  children: ReactNode;
}

/** A screen that stands before the wallet: a step of the first run, or the lock. */
export function StandalonePage({ title, lead, onBack, children }: Props) {
  return (
    <main className="standalone-page">
      <div key={title} className="standalone-panel stack">
        {onBack && (
          <div className="standalone-back">
            <Button variant="quiet" icon={ArrowLeft} onPress={onBack}>
              Back
            </Button>
          </div>
        )}
        <header className="stack tight">
          <Logo size={44} />
          <Title>{title}</Title>
          {lead && <p className="muted">{lead}</p>}
        </header>
        {children}
      </div>
      <HelpButton />
    </main>
  );
}
