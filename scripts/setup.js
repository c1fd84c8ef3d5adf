// npm run setup   installs all that the tests and the checks need
import { installCometBft } from './setup/cometbft.js';
import { setUp } from './setup/index.js';

// CometBFT's build gets as far as it can during the downloads, and `npm test` finishes it.
const finished = new AbortController();
void installCometBft(finished.signal);
setUp({ virtualDesktop: true, browser: true });
finished.abort();
