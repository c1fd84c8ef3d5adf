import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ABANDON } from '../support/phrases.ts';
import { checkAccessibility } from './support/accessibility.ts';
import { approve, importWallet, play, trySandbox } from './support/steps.ts';
import { expect, test } from './support/test.ts';

/** The Workshop's dapp, on which an unclaimed transfer can be taken back from the next block on. */
const IMPATIENT = `<run><chains><chain name="Bazaar" iid="1"><config height="0"><app module="workshop">
  <args module="lib.ft4.core.accounts.strategies.transfer"><arg key="rules"><array><dict>
    ${['sender_blockchain', 'sender', 'recipient', 'asset'].map((key) => `<entry key="${key}"><string>*</string></entry>`).join('')}
    <entry key="timeout_days"><int>0</int></entry>
    <entry key="strategy"><string>open</string></entry>
  </dict></array></arg></args>
</app></config></chain></chains></run>`;

test('tokens go to another chain and open an account there, a memo is demanded, and a transfer is recalled', async ({
  app,
  folder,
  startNode,
}) => {
  await writeFile(join(folder, 'config.template.xml'), IMPATIENT);
  const starting = startNode('--config', join(folder, 'config.template.xml'));
  await importWallet(app, ABANDON);
  await trySandbox(app);
  const attention = app.region('Needs attention');

  await test.step('a send to another chain', async () => {
    await app.go('Send');
    await app.pick(/To chain$/, 'Harbour');
    await app.pick('Address book', 'Myself');
    await app.submit({ Amount: '25' }, 'Review');
    await expect(app.dialog).toContainText('Send 25 PLAY to yourself on Harbour');
    await expect(app.dialog).toContainText(/ToAccount 1.*RoutePractice → Harbour/);
    await checkAccessibility(app, 'cross-chain-review');
    await approve(app);
    await expect(app.dialog).toContainText('Not claimed yet: 25 PLAY');
    await checkAccessibility(app, 'cross-chain-receipt');
    await app.press('Done');
    await app.go('Home');
    await expect(attention).toContainText('Waiting for you on Harbour: 25 PLAY');
    await expect(app.asset('PLAY')).toContainText(/1\s000 PLAY975\sfree · 25\son\sits\sway/);
    await checkAccessibility(app, 'needs-attention');
    await app.press('Claim it');
    await approve(app);
    await app.press('Done');
    await expect(attention).toBeHidden();
    await expect(app.account('Account 1')).toContainText(/Practice975 PLAY.*Harbour25 PLAY/);
    await app.asset('PLAY').getByRole('button').press('Enter');
    await expect(app.asset('PLAY')).toContainText(
      /1\s000 PLAYAccount 1 on Practice975 PLAYAccount 1 on Harbour25 PLAY/,
    );
    await checkAccessibility(app, 'home-portfolio');

    await app.go('Activity');
    const move = app.activity.filter({ hasText: 'Moved 25 PLAY from Practice to Harbour' });
    await expect(move).toHaveCount(1);
    await checkAccessibility(app, 'activity-move');
    await move.getByRole('button').click();
    await expect(app.dialog).toContainText(/Left Practice.*Arrived on Harbour/);
    await checkAccessibility(app, 'move');
    await app.press('Done');
  });

  await test.step('the assets of a chain', async () => {
    await app.go('Assets');
    await expect(app.account('Practice Token')).toContainText(play('975'));
    await checkAccessibility(app, 'assets');
    await app.field('Search').fill('play');
    await expect(app.account('Travel Token')).toBeHidden();
    await app.press('Details');
    await expect(app.dialog).toContainText(`Supply${play('1 000')}`);
    await checkAccessibility(app, 'asset-details');
    await app.press('Done');

    await app.press(/^Hide /);
    await app.go('Home');
    await expect(app.asset('PLAY')).toContainText('25 PLAYMore is hidden on Practice');
    await app.activate(app.asset('PLAY').getByRole('button'));
    await checkAccessibility(app, 'home-hidden');
    await app.press('Show on every chain');
    await expect(app.asset('PLAY')).toContainText(play('1 000'));
  });

  const node = await starting;
  const chainRid = await app.call('networks.addChain', { url: node.url, chain: '1', name: 'Bazaar' });
  const { phrases, keys } = await app.call('keys.list');
  for (const key of [
    keys[0].id,
    await app.call('keys.derive', { phraseId: phrases[0].id, kind: 'chromia' }),
  ]) {
    const { requestId } = await app.call('registration.openWithKey', { chainRid, key });
    const { digest } = await app.call('approvals.show', { requestId });
    await expect(() => app.call('approvals.approve', { requestId, digest })).toPass();
  }
  const own = async () => (await app.call('accounts.list')).filter(({ chain }) => chain.rid === chainRid);
  await expect.poll(own).toHaveLength(2);
  const [payer, till] = await own();
  const faucet = () =>
    fetch(`${node.url}/sandbox/faucet/${chainRid}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ accountId: payer.id }),
    });
  await faucet();

  await test.step('a memo', async () => {
    await app.go('Receive');
    await app.pick(/Into$/, till.name);
    await app.press('Require memos');
    await approve(app);
    await app.press('Done');
    await expect(app.front).toContainText('Senders must add a memo');
    await checkAccessibility(app, 'receive-memos');

    await app.go('Send');
    await app.pick(/From$/, `${payer.name} on Bazaar`);
    await app.submit({ To: till.id, Amount: '3' }, 'Review');
    await expect(app.alert).toContainText('requires a memo');
    await checkAccessibility(app, 'send-memo');
    await app.submit({ Memo: 'Order 1042' }, 'Review');
    await expect(app.dialog).toContainText('MemoOrder 1042');
    await approve(app);
    await app.press('Done');
  });

  await test.step('a recall', async () => {
    await app.submit({ To: 'AB'.repeat(32), Amount: '40' }, 'Review');
    await expect(app.dialog).toContainText('you can take them back from Home');
    await app.dialog.getByRole('checkbox').press('Space');
    await approve(app);
    await app.press('Done');
    await app.go('Home');
    await expect(attention).toContainText('Not claimed yet: 40 PLAY');
    await expect(app.account(payer.name)).toContainText(play('957'));
    await app.press('Take it back');
    await approve(app);
    await app.press('Done');
    await expect(attention).toBeHidden();
    await expect(app.account(payer.name)).toContainText(play('997'));
  });

  await app.go('Activity');
  const ownPayment = app.activity.filter({ hasText: `Moved 3 PLAY from ${payer.name} to ${till.name}` });
  await expect(ownPayment).toHaveCount(1);
  await checkAccessibility(app, 'activity-own-payment');
  await ownPayment.click();
  await expect(app.dialog).toContainText('Order 1042');
  await checkAccessibility(app, 'own-payment');

  await test.step('Escape keeps a note, and a half-typed day exports nothing', async () => {
    await app.field('Note').fill('For the till');
    await app.dismiss();
    await app.field('Search').fill('till 3 bazaar');
    await expect(app.activity).toHaveCount(1);

    await app.press('Export');
    await app.field('Last day').pressSequentially('04');
    await app.press('Save…');
    await expect(app.alert).toHaveText([
      'Finish this date, or clear it.',
      /^The last day is not a whole date/,
    ]);
    await checkAccessibility(app, 'export-unfinished');
    await app.dismiss();
  });

  await test.step('an amount stays one of its asset, from another account and after another screen', async () => {
    const harbour = (await app.call('accounts.list')).find(({ chain }) => chain.name === 'Harbour');
    const shop = (await app.call('contacts.list')).find(({ chainRid }) => chainRid === harbour.chain.rid);
    await app.call('accounts.watch', { chainRid: shop.chainRid, who: shop.accountId, name: 'Kiosk' });
    await app.call('accounts.faucet', { account: { chainRid: shop.chainRid, accountId: shop.accountId } });
    await app.go('Send');
    await app.pick(/From$/, new RegExp(`${harbour.name}.*Harbour`));
    await app.field('Amount').fill('5');
    await app.pick(/From$/, 'Kiosk');
    await app.go('Home');
    await app.go('Send');
    await expect(app.field('Amount')).toHaveValue('5');
    await expect(app.button(/From$/)).toContainText('Kiosk');
    await expect(app.alert).toHaveText('This account holds no PLAY. Choose another asset or account.');
    await checkAccessibility(app, 'send-asset-not-held');
    await app.pick(/Asset$/, 'TRIP');
    await expect(app.alert).toBeHidden();
  });
});
