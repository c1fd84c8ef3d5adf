import { readFileSync } from 'node:fs';
import { createRequire, wrap } from 'node:module';
import { dirname } from 'node:path';
import { Script } from 'node:vm';

export const cacheOf = (file: string) => `${file}.cache`;

/** V8 compiles the source as usual if the cache is of another version, processor or set of flags. */
export function compile(file: string, cachedData?: Buffer): Script {
  return new Script(wrap(readFileSync(file, 'utf8')), { filename: file, cachedData });
}

/**
 * From now on this thread loads the app's files with the bytecode that the build put beside them. It never writes
 * a cache: that would be code in a folder that any program of the user's can change. Node offers no other hook
 * that takes a cache, and none at all for ES modules, which is why the app is built as CommonJS.
 */
export function loadFromCodeCache(): void {
  createRequire(import.meta.url).extensions['.cjs'] = (module, file) => {
    const run = compile(file, cachedDataOf(file)).runInThisContext();
    run.call(module.exports, module.exports, createRequire(file), module, file, dirname(file));
  };
}

function cachedDataOf(file: string): Buffer | undefined {
  try {
    return readFileSync(cacheOf(file));
  } catch {
    return undefined;
  }
}
