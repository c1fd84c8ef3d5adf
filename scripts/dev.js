// The page reloads in place as it is edited. A change to anything else restarts the app.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { watch } from 'node:fs';
import { join } from 'node:path';
import { buildIfStale, nodeConfigs, rendererConfig } from './bundle.js';
import { hasDisplay } from './desktop.js';
import { setUp } from './setup/index.js';
import { cache, root, say, stop } from './setup/run.js';

if (!hasDisplay) stop('"npm run dev" needs a display. Without one, try "npm run tour".');
const electron = setUp({ virtualDesktop: false });
await buildIfStale();
// A build leaves it at production, for which React reloads the whole page at each edit.
process.env.NODE_ENV = 'development';

const { build, createServer } = await import('vite');
const server = await createServer({ ...(await rendererConfig()), server: { host: '127.0.0.1' } });
await server.listen();

const env = {
  ...process.env,
  ELECTRON_RUN_AS_NODE: undefined,
  LATCHKEY_DEV_SERVER: server.resolvedUrls?.local[0],
  // Half-written code stays away from the real wallet.
  LATCHKEY_HOME: process.env.LATCHKEY_HOME ?? join(cache, 'dev-wallet'),
};
say(`Using ${electron.label}, with the wallet in ${env.LATCHKEY_HOME}`);

const launch = () =>
  spawn(electron.path, [root, ...electron.flags], { env, stdio: 'inherit' }).on('exit', () => process.exit());
let app = launch();
process.on('exit', () => app.kill()).on('SIGTERM', () => process.exit());

async function restart() {
  for (const config of await nodeConfigs()) await build(config);
  app.removeAllListeners('exit').kill();
  await once(app, 'exit');
  say('Restarting');
  app = launch();
}

let restarts = Promise.resolve();
/** @type {NodeJS.Timeout | undefined} */
let settling;
for (const folder of ['app', 'main', 'shared']) {
  watch(join(root, folder), { recursive: true }, () => {
    clearTimeout(settling);
    settling = setTimeout(() => {
      restarts = restarts.then(restart).catch((error) => say(String(error)));
    }, 200);
  });
}
