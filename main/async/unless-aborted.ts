/** Stops waiting when the signal aborts. The work goes on, for others may be waiting for it too. */
export function unlessAborted<T>(
  work: Promise<T>,
  signal: AbortSignal,
  reason = () => signal.reason,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(reason());
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
