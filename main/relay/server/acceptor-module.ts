import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { LatchkeyError } from '../../../shared/errors.ts';
import { type Acceptor, CALLBACKS, DefaultAcceptor } from '../acceptor.ts';

const NAMES = Object.values(CALLBACKS).flatMap(({ accept, rollback }) => [accept, rollback]);

class AcceptorModuleError extends LatchkeyError {
  override name = 'AcceptorModuleError';
}

/** A module whose default export is an object or a class with any of the four callbacks. */
export async function loadAcceptor(file: string): Promise<Acceptor> {
  const refuse = (fault: string, cause?: unknown) =>
    new AcceptorModuleError(`The Acceptor ${file} ${fault}`, { cause });
  let given: Partial<Acceptor> | undefined;
  try {
    const { default: exported } = await import(/* @vite-ignore */ pathToFileURL(resolve(file)).href);
    given = typeof exported === 'function' ? new exported() : exported;
  } catch (cause) {
    throw refuse(`cannot be loaded: ${cause instanceof Error ? cause.message : cause}`, cause);
  }
  const acceptor = new DefaultAcceptor();
  const present = NAMES.filter((name) => typeof given?.[name] === 'function');
  // A misspelt callback must not pass for one that accepts everything.
  if (present.length === 0) throw refuse(`has none of ${NAMES.join(', ')} in its default export.`);
  for (const name of present) acceptor[name] = (...call) => given?.[name]?.(...call);
  return acceptor;
}
