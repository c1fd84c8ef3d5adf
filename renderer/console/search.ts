import { InvalidMountError, mountName, mountPathOf } from '../../shared/mount.ts';
import { type Callable, findCallable, type Structure } from '../../shared/rell.ts';

export interface Branch {
  /** The mount name so far. */
  path: string;
  name: string;
  branches: Branch[];
  callables: Callable[];
}

export function treeOf(callables: Callable[], path = ''): Branch {
  const start = path ? path.length + 1 : 0;
  const groups = Map.groupBy(callables, ({ mount }) => {
    const dot = mount.indexOf('.', start + 1);
    return dot === -1 ? null : mount.slice(0, dot);
  });
  return {
    path,
    name: mountPathOf(path).name ?? '',
    branches: [...groups].flatMap(([inner, members]) => (inner === null ? [] : treeOf(members, inner))),
    callables: groups.get(null) ?? [],
  };
}

/**
 * The best match comes first. A relative name starts from the mount name `from`. A name that the chain
 * does not list comes last, as a query and as an operation.
 */
export function search(structure: Structure, typed: string, from: string): Callable[] {
  const mount = resolved(typed, from);
  const words = (/^[.^]/.test(typed) && mount ? mount : typed).toLowerCase().split(/\s+/);
  const ranked = structure.callables
    .map((callable) => ({ callable, rank: callable.mount === mount ? 0 : rankOf(callable, words) }))
    .filter(({ rank }) => rank !== -1)
    .sort((a, b) => a.rank - b.rank || a.callable.mount.length - b.callable.mount.length);
  const found = ranked.map(({ callable }) => callable);
  if (mount === undefined || found[0]?.mount === mount) return found;
  return [...found, findCallable(structure, 'query', mount), findCallable(structure, 'operation', mount)];
}

function rankOf({ mount, definition }: Callable, words: string[]): number {
  const whole = mount.toLowerCase();
  const own = mountPathOf(whole).name ?? '';
  const tests = [
    () => own === words.join('_'),
    () => own.startsWith(words.join('_')) || whole.startsWith(words.join('_')),
    () => words.every((word) => whole.includes(word)),
    () => words.every((word) => `${whole} ${definition}`.toLowerCase().includes(word)),
  ];
  const passed = tests.findIndex((test) => test());
  return passed === -1 ? -1 : passed + 1;
}

function resolved(typed: string, from: string): string | undefined {
  try {
    return mountName(typed, mountPathOf(from));
  } catch (error) {
    if (error instanceof InvalidMountError) return undefined;
    throw error;
  }
}
