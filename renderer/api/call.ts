import type { CallName, Input, Output, WindowApi } from '../../shared/contract/index.ts';
import { type Failure, LatchkeyError } from '../../shared/errors.ts';

declare global {
  interface Window {
    latchkey: WindowApi;
  }
}

/** An error of main's under its own name, so that `toFailure` gives back what crossed. */
class CallError extends LatchkeyError {
  constructor({ name, message, nodeWords }: Failure) {
    super(message, { nodeWords });
    this.name = name;
  }
}

export async function call<Name extends CallName>(name: Name, input: Input<Name>): Promise<Output<Name>> {
  const reply = await window.latchkey.call(name, input);
  if (!reply.ok) throw new CallError(reply.failure);
  return reply.value;
}
