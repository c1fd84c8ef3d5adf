import { QueryErrorResetBoundary } from '@tanstack/react-query';
import { Component, type ReactNode, Suspense } from 'react';
import { type Failure, toFailure } from '../../shared/errors.ts';
import { Button } from './button.tsx';
import { FailureNotice } from './notice.tsx';
import { Working } from './progress.tsx';

/** Shows progress while the answers below it load, and a way to try again when one fails. */
export function Boundary({ children }: { children: ReactNode }) {
  const loading = (
    <div className="centred">
      <Working>Loading…</Working>
    </div>
  );
  return (
    <QueryErrorResetBoundary>
      {({ reset }) => (
        <Catch onRetry={reset}>
          <Suspense fallback={loading}>{children}</Suspense>
        </Catch>
      )}
    </QueryErrorResetBoundary>
  );
}

class Catch extends Component<{ onRetry: () => void; children: ReactNode }> {
  override state: { failure: Failure | null } = { failure: null };

  static getDerivedStateFromError(error: unknown) {
    return { failure: toFailure(error) };
  }

  override render() {
    if (!this.state.failure) return this.props.children;
    const retry = () => {
      this.props.onRetry();
      this.setState({ failure: null });
    };
    return (
      <div className="centred">
        <FailureNotice failure={this.state.failure} />
        <Button onPress={retry}>Try again</Button>
      </div>
    );
  }
}
