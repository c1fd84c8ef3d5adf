import { LatchkeyError } from './errors.ts';
import { visible } from './text.ts';

const IDENTIFIER = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;

export class InvalidMountError extends LatchkeyError {
  override name = 'InvalidMountError';

  constructor(path: string, fault: string) {
    super(`“${visible(path)}” is not a mount name: ${fault}.`);
  }
}

/** Where a path is written: under which mount name, and on what. Not everything has a name of its own. */
export interface MountPath {
  context: string;
  name?: string | undefined;
}

/**
 * The mount name that `@mount(path)` gives a module or a namespace, which may be empty. A leading `.`
 * starts from the context, each leading `^` one part above it, and a trailing `.` adds the own name.
 */
export function mountPrefix(path: string, { context, name }: MountPath): string {
  if (path === '') return '';
  const [, carets, rest = ''] = /^(?:(\^+(?=\.|$)|(?=\.))\.?)?(.*)$/s.exec(path) ?? [];
  const parts = rest === '' ? [] : rest.replace(/\.$/, '').split('.');
  if (path === '.' || !parts.every((part) => IDENTIFIER.test(part))) {
    throw new InvalidMountError(path, 'it must be names with single dots between them');
  }

  const around = carets === undefined || context === '' ? [] : context.split('.');
  const kept = around.length - (carets?.length ?? 0);
  if (kept < 0) throw new InvalidMountError(path, `it goes above the top from “${visible(context)}”`);
  if (path.endsWith('.')) {
    if (name === undefined) throw new InvalidMountError(path, 'there is no name to put after its last dot');
    parts.push(name);
  }
  return [...around.slice(0, kept), ...parts].join('.');
}

/** The same for an operation, a query or an entity, whose path must end in a name. */
export function mountName(path: string, place: MountPath): string {
  if (/^\^*$/.test(path)) throw new InvalidMountError(path, 'it names nothing');
  return mountPrefix(path, place);
}

/** The place of what is mounted under this name. */
export function mountPathOf(mount: string): MountPath {
  const dot = mount.lastIndexOf('.');
  return { context: mount.slice(0, Math.max(dot, 0)), name: mount.slice(dot + 1) || undefined };
}
