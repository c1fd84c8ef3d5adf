import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildIfStale } from './bundle.js';
import { setUp } from './setup/index.js';
import { root } from './setup/run.js';

process.env.LATCHKEY_ELECTRON = setUp({ virtualDesktop: false }).path;
await buildIfStale();
// npm runs scripts in the project's folder, but paths among the arguments are the user's.
process.chdir(process.env.INIT_CWD ?? '.');
await import(pathToFileURL(join(root, 'dist', 'node', 'cli.js')).href);
