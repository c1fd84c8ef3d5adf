// The build runs this as an Electron app, since V8 takes a cache only under the flags with which it was made.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { cacheOf, compile } from './code-cache.ts';

for (const name of readdirSync(import.meta.dirname).filter((name) => name.endsWith('.cjs'))) {
  const file = join(import.meta.dirname, name);
  // Otherwise a function is compiled at its first call, and is missing from the cache.
  setFlagsFromString('--no-lazy');
  const script = compile(file);
  setFlagsFromString('--lazy');
  writeFileSync(cacheOf(file), script.createCachedData());
}
process.exit();
