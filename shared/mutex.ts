/** Runs the tasks that it is given one at a time, in order. One that fails does not stop the next. */
export function createMutex() {
  let last = Promise.resolve();
  return <Result>(task: () => Promise<Result>): Promise<Result> => {
    const result = last.then(task);
    // The queue must not keep the result, which may be a secret.
    last = result.then(forget, forget);
    return result;
  };
}

function forget(): void {}
