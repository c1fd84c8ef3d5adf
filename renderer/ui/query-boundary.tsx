import { QueryErrorResetBoundary, useQueryClient } from '@tanstack/react-query';
import { Component, type ReactNode, Suspense, useLayoutEffect, useReducer } from 'react';
import { toFailure } from '../../shared/errors.ts';
import { useRecovery } from '../api/use-recovery.ts';
import { Button } from './button.tsx';
import { FailureNotice } from './notice.tsx';
import { LoadingMessage } from './progress.tsx';

const LOADING = (
  <div className="centred">
    <LoadingMessage>Loading…</LoadingMessage>
  </div>
);

/** Shows progress while the answers below it load, and a way to try again when one fails. Nodes are tried again unasked. */
export function QueryBoundary({
  children,
  meanwhile = LOADING,
}: {
  children: ReactNode;
  meanwhile?: ReactNode;
}) {
  const [, renderAgain] = useReducer((renders: number) => renders + 1, 0);
  return (
    <QueryErrorResetBoundary>
      {({ reset }) => (
        <ErrorBoundary onRetry={reset}>
          <Suspense fallback={<Loading onLoaded={renderAgain}>{meanwhile}</Loading>}>{children}</Suspense>
        </ErrorBoundary>
      )}
    </QueryErrorResetBoundary>
  );
}

/** Left to itself, React keeps a fallback for 300 ms however soon the answer comes. A new render ends it at once. */
function Loading({ onLoaded, children }: { onLoaded: () => void; children: ReactNode }) {
  const queries = useQueryClient().getQueryCache();
  useLayoutEffect(
    () =>
      queries.subscribe((event) => {
        if (event.type === 'updated' && event.action.type === 'success') onLoaded();
      }),
    [queries, onLoaded],
  );
  return children;
}

class ErrorBoundary extends Component<{ onRetry: () => void; children: ReactNode }> {
  override state: { caught: { error: unknown } | null } = { caught: null };

  static getDerivedStateFromError(error: unknown) {
    return { caught: { error } };
  }

  readonly #retry = () => {
    this.props.onRetry();
    this.setState({ caught: null });
  };

  override render() {
    const { caught } = this.state;
    return caught ? <Failed error={caught.error} onRetry={this.#retry} /> : this.props.children;
  }
}

function Failed({ error, onRetry }: { error: unknown; onRetry: () => void }) {
  useRecovery(error, onRetry);
  return (
    <div className="centred">
      <FailureNotice failure={toFailure(error)} />
      <Button onPress={onRetry}>Try again</Button>
    </div>
  );
}
