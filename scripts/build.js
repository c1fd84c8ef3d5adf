import { buildAll } from './bundle.js';
import { setUp } from './setup/index.js';

setUp({ virtualDesktop: false });
await buildAll();
