import './keychain-wait.css';
import { useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { queryOf } from '../api/cache.ts';
import { Spinner } from '../ui/progress.tsx';

/** A keychain that asks the user nothing answers well within this. */
const PROMPT_AFTER_MS = 700;

/** Above every screen and dialog, since any of them may need a secret. */
export function KeychainWait() {
  const { data: isBusy } = useQuery(queryOf('system.isKeychainBusy', {}));
  const [hasLasted, setLasted] = useState(false);
  useEffect(() => {
    if (!isBusy) return;
    const timer = setTimeout(() => setLasted(true), PROMPT_AFTER_MS);
    return () => {
      clearTimeout(timer);
      setLasted(false);
    };
  }, [isBusy]);
  return (
    <div aria-live="polite" data-react-aria-top-layer>
      {hasLasted && (
        <div className="keychain-wait">
          <Spinner />
          <div>
            <strong>Waiting for your computer’s keychain</strong>
            <p className="muted">
              Latchkey keeps your keys there. Answer the system’s prompt, which may be behind this window.
            </p>
          </div>
        </div>
      )}
    </div>
  );
}
