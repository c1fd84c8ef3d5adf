import { join } from 'node:path';
import { buildIfStale } from './bundle.js';
import { hasDisplay } from './desktop.js';
import { setUp } from './setup/index.js';
import { root, run, say } from './setup/run.js';

if (hasDisplay) {
  const electron = setUp({ virtualDesktop: false });
  await buildIfStale();
  say(`Opening Latchkey on ${electron.label}`);
  process.exitCode = await run([electron.path, root, ...electron.flags], {
    ...process.env,
    ELECTRON_RUN_AS_NODE: undefined,
  });
} else {
  say('There is no display, so here is "npm run tour": the real app on a virtual one.');
  process.exitCode = await run([process.execPath, join(root, 'scripts', 'tour.js')]);
}
