// npm run tour       the main job, told step by step, with pictures in screenshots/
// npm run pictures   the pictures of the user's guide, in docs/guide/images/
import { buildIfStale } from './bundle.js';
import { playwright } from './runners.js';
import { setUp } from './setup/index.js';
import { say } from './setup/run.js';

const electron = setUp({ virtualDesktop: true });
await buildIfStale();
say(`Touring Latchkey on ${electron.label}`);
process.exitCode = await playwright(process.argv[2] ?? 'tour', ['--reporter=list']);
