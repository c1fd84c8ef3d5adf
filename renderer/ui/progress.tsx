import './progress.css';
import { LoaderCircle } from 'lucide-react';
import type { ReactNode } from 'react';

export function Spinner() {
  return <LoaderCircle className="spinner" />;
}

/** It appears after a moment, so that quick work does not flicker. */
export function LoadingMessage({ children }: { children: ReactNode }) {
  return (
    <p role="status" className="loading-message">
      <Spinner />
      {children}
    </p>
  );
}
