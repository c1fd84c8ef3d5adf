// npm run test:faults                      the long form of all that is in test/faults
// npm run test:faults -- unit|e2e FILTER   the part whose file names begin with FILTER
// LATCHKEY_SEED chooses other random faults.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from './setup/run.js';

const [only, filter = ''] = process.argv.slice(2);
const env = { ...process.env, LATCHKEY_LONG_FAULTS: '1' };
for (const suite of only ? [only] : ['unit', 'e2e']) {
  const args = [join(root, 'scripts', 'test.js'), suite, `test/faults/${filter}`];
  if (spawnSync(process.execPath, args, { env, stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
