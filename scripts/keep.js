// npm run keep   keeps what this version stores in test/releases, for every later version to open
import { buildIfStale } from './bundle.js';
import { vitest } from './runners.js';
import { installCometBft } from './setup/cometbft.js';
import { setUp } from './setup/index.js';

const cometBft = installCometBft();
const electron = setUp({ virtualDesktop: true });
await buildIfStale();
await cometBft;
process.exitCode = await vitest(electron, ['--project=keep']);
