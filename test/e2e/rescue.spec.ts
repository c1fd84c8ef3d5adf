import { checkAccessibility } from './support/accessibility.ts';
import { alarmOf, dappsOf, expectSafe, robAndPlan, stealKey } from './support/rescue.ts';
import { createWallet } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('a rescue shuts a script out of every chain, with a key that it adds after the review', async ({
  app,
  node,
}) => {
  await createWallet(app);
  await app.press('Decide later');
  const id = await app.call('networks.addDirectory', { name: 'Islands', nodes: node.url });
  for (const { rid, name } of dappsOf(node))
    if (name !== 'Economy') await app.call('catalogue.add', { id, chainRid: rid });
  const places = await stealKey(app, node);
  const early = await robAndPlan(app, places[0], (name) => checkAccessibility(app, name));
  const late = await places[0].thief.addKey();
  await expect(alarmOf(app).getByText('Access given')).toHaveCount(2);
  await app.press('Approve and sign');
  await expectSafe(app, places, [early, late]);
  await expect(app.region('What new keys do not protect')).toContainText('mainnet are off');
  await expect(app.button('Save a backup')).toBeVisible();
  await checkAccessibility(app, 'rescue-checklist');
  await app.press('Done');
  await expect(alarmOf(app)).toBeHidden();
  await app.go('Keys');
  await expect(app.region('Recovery phrase (leaked)')).toContainText('Leaked');
});
