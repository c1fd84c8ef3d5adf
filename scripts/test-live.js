import { vitest } from './runners.js';
import { setUp } from './setup/index.js';
import { stop } from './setup/run.js';

const [url, chain = '', ...extra] = process.argv.slice(2);
if (url === undefined || url.startsWith('-') || extra.length > 0) {
  stop(`Usage: npm run test:live -- URL [RID | IID]

Runs the wallet's chain scenarios against a node with a dapp of test/recordings/README.md,
or its staking scenarios against an economy chain.
The chain is the node's number 0 unless one is named.`);
}

const env = { LATCHKEY_LIVE_URL: url, LATCHKEY_LIVE_CHAIN: chain };
process.exitCode = await vitest(setUp({ virtualDesktop: true }), ['--project=live'], env);
