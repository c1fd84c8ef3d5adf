import { parseAmount } from '../../shared/amount.ts';
import { checkAccessibility } from './support/accessibility.ts';
import { approve, createWallet } from './support/steps.ts';
import { expect, test } from './support/test.ts';

const units = (text) => parseAmount(text, 6);
const tokens = (whole) => BigInt(whole) * 1_000_000n;

test('a newcomer opens an account by a deposit, stakes, gets a reward and withdraws, and Home adds up', async ({
  app,
}) => {
  test.slow();
  const row = app.asset('pCHR');
  /** Rewards come whenever they are due, so they are taken from Activity, and then out of what Home shows. */
  async function expectHome(free, staked) {
    await app.go('Home');
    await expect(async () => {
      const { items } = await app.call('activity.list', { account: null, after: null });
      const rewards = items.reduce(
        (sum, { movement }) => sum + (movement?.title === 'Staking reward' ? movement.amount : 0n),
        0n,
      );
      const expected = [
        tokens(free + staked) + rewards,
        ...(staked ? [tokens(free) + rewards, tokens(staked)] : []),
      ];
      expect((await row.locator('.figures').textContent()).match(/\d[\d.\u202F]*/g).map(units)).toEqual(
        expected,
      );
    }).toPass();
  }
  async function sign(...words) {
    for (const each of words) await expect(app.dialog).toContainText(each);
    await approve(app);
    expect(await app.dialog.textContent()).not.toMatch(/ConfirmedIn block.*Checking the proof/s);
    await app.press('Done');
  }

  await createWallet(app);
  await app.press('Decide later');
  await app.call('networks.setEnabled', { id: 'sandbox', enabled: true });
  await app.go('Staking');
  await checkAccessibility(app, 'staking-empty');
  await app.press('Open an account');
  await expect(app.button(/Chain$/)).toContainText('Economy');
  await app.pick(/How$/, 'For a fee');
  await app.press('Continue');
  await expect(app.front).toContainText('Waiting for the deposit');
  await expect(app.button('Open an account')).toBeHidden();
  const [{ chain, accountId }] = await app.call('registration.list');
  await app.call('accounts.faucet', { account: { chainRid: chain.rid, accountId } });
  await app.press('Finish');
  await sign();
  await expectHome(990, 0);
  await expect(app.region('Latest activity')).toContainText('Fee for opening the account');

  await app.pick('More for Account 1 on Economy', 'Staking');
  await app.press('Stake');
  await app.submit({ Amount: '900' }, 'Review');
  await expect(app.alert).toHaveText('Choose a provider.');
  await app.pick(/Provider$/, 'Birch Hosting');
  await app.submit({ Amount: '991' }, 'Review');
  await expect(app.alert).toContainText('only 990 pCHR that is free to stake');
  await checkAccessibility(app, 'stake');
  await app.submit({ Amount: '900' }, 'Review');
  await app.press('Reject');
  await app.press('Stake');
  await expect(app.field('Amount')).toHaveValue('900');
  await app.press('Review');
  await expect(app.button('Approve and sign')).toBeEnabled();
  await checkAccessibility(app, 'stake-review');
  await sign('Stake 900 pCHR with “Birch Hosting”', 'takes 4 minutes to come back');
  await expect(app.front).toContainText('With “Birch Hosting”');
  await expectHome(90, 900);

  await app.go('Staking');
  await app.press('Skip the wait');
  await expect(app.front).toContainText(/Rewards so far0\.\d+ pCHR/);
  await expectHome(90, 900);
  await expect(app.region('Latest activity')).toContainText('Staking reward');
  await checkAccessibility(app, 'home-staked');

  await app.go('Staking');
  await app.press('Change provider');
  await app.pick(/Provider$/, 'Cedar Validators');
  await app.press('Review');
  await sign('After 2 minutes. Until then the stake stays with “Birch Hosting”');
  await expect(app.front).toContainText('Changes to “Cedar Validators” on');
  await checkAccessibility(app, 'staking');
  await app.press('Skip the wait');
  await expect(app.front).toContainText('With “Cedar Validators”');

  await app.press('Withdraw');
  await sign('Withdraw the whole stake of Account 1', 'For another 4 minutes');
  await expect(app.front).toContainText('900 pCHR comes back on');
  await checkAccessibility(app, 'staking-withdrawal');
  await expectHome(90, 900);
  await row.getByRole('button').click();
  await expect(row).toContainText('being withdrawn until');
  await checkAccessibility(app, 'home-withdrawal');

  await app.go('Staking');
  await app.press('Cancel withdrawal');
  await sign('Cancel the withdrawal');
  await app.press('Withdraw');
  await sign();
  await expect(app.button('Cancel withdrawal')).toBeVisible();
  await app.press('Skip the wait');
  await expectHome(990, 0);
  await expect(app.region('Latest activity')).toContainText('Stake returned');
});
