import { QueryErrorResetBoundary, useQueryClient } from '@tanstack/react-query';
import { Component, type ReactNode, Suspense, useLayoutEffect, useReducer } from 'react';
import { type Failure, toFailure } from '../../shared/errors.ts';
import { Button } from './button.tsx';
import { FailureNotice } from './notice.tsx';
import { LoadingMessage } from './progress.tsx';

/** Shows progress while the answers below it load, and a way to try again when one fails. */
export function QueryBoundary({ children }: { children: ReactNode }) {
  const [, renderAgain] = useReducer((renders: number) => renders + 1, 0);
  return (
    <QueryErrorResetBoundary>
      {({ reset }) => (
        <ErrorBoundary onRetry={reset}>
          <Suspense fallback={<Loading onLoaded={renderAgain} />}>{children}</Suspense>
        </ErrorBoundary>
      )}
    </QueryErrorResetBoundary>
  );
}

/** Left to itself, React keeps a fallback for 300 ms however soon the answer comes. A new render ends it at once. */
function Loading({ onLoaded }: { onLoaded: () => void }) {
  const queries = useQueryClient().getQueryCache();
  useLayoutEffect(
    () =>
      queries.subscribe((event) => {
        if (event.type === 'updated' && event.action.type === 'success') onLoaded();
      }),
    [queries, onLoaded],
  );
  return (
    <div className="centred">
      <LoadingMessage>Loading…</LoadingMessage>
    </div>
  );
}

class ErrorBoundary extends Component<{ onRetry: () => void; children: ReactNode }> {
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
