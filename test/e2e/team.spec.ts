import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { runTreasury } from './support/team.ts';
import { test } from './support/test.ts';

test('three windows form a team over a folder, open a 2-of-3 account and pay a payroll with no file', async ({
  launch,
  folder,
}) => {
  test.slow();
  const shared = join(folder, 'Dropbox');
  mkdirSync(shared);
  await runTreasury(launch, { folder: shared });
});
