import { buildIfStale } from './bundle.js';
import { playwright } from './runners.js';
import { setUp } from './setup/index.js';
import { say } from './setup/run.js';

const electron = setUp({ virtualDesktop: true });
await buildIfStale();
say(`Touring Latchkey on ${electron.label}`);
process.exitCode = await playwright('tour', ['--reporter=list']);
