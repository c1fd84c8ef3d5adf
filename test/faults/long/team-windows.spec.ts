import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { findElectron } from '../../../scripts/setup/electron.js';
import { runTreasury } from '../../e2e/support/team.ts';
import { test } from '../../e2e/support/test.ts';
import { makeCluster, waitForCometBft } from '../../support/cluster.ts';

test.beforeAll(async () => {
  test.setTimeout(0);
  await waitForCometBft();
});

test('three windows form a team over a folder, open a 2-of-3 account and pay a payroll with no file', async ({
  launch,
  folder,
}) => {
  test.slow();
  const shared = join(folder, 'Dropbox');
  mkdirSync(shared);
  await runTreasury(launch, { folder: shared });
});

test('three windows form a team over four real relays, open a 2-of-3 account and pay a payroll with no file', async ({
  launch,
}) => {
  test.slow();
  const cluster = await makeCluster({
    env: { FORCE_COLOR: undefined, LATCHKEY_ELECTRON: findElectron().path },
  });
  try {
    await cluster.start();
    await runTreasury(launch, { setFile: cluster.setFile });
  } finally {
    await cluster.close();
  }
});
