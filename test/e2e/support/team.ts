import { renameSync } from 'node:fs';
import { expect } from '@playwright/test';
import { findElectron } from '../../../scripts/setup/electron.js';
import { checkAccessibility } from './accessibility.ts';
import { createWallet, play } from './steps.ts';

/** Counts what the page gets, so a step that a helper hides is counted too. A key that ticks a box is a click as well. */
async function countClicks(app) {
  await app.page.evaluate(() => {
    globalThis.clicks = 0;
    document.addEventListener('click', ({ isTrusted }) => (globalThis.clicks += Number(isTrusted)), true);
  });
  return () => app.page.evaluate(() => globalThis.clicks);
}

/** Puts the chain and the wallets a month on, as if the computers had slept that long. */
async function passMonth(node, apps) {
  const month = 32 * 24 * 3_600_000;
  for (const app of apps) {
    await app.inMain((_, month) => {
      globalThis.realNow ??= Date.now;
      Date.now = () => globalThis.realNow() + month;
    }, month);
  }
  await node.advanceClock(month);
  for (const app of apps) await app.inMain(({ powerMonitor }) => void powerMonitor.emit('resume'));
}

/** The total and each recipient lie above the row of buttons, which would cover them. */
async function expectPaymentsInView(app) {
  await app.page.setViewportSize({ width: 900, height: 600 });
  await expect(app.dialog.getByRole('heading', { name: /^Pay 150/ })).toBeInViewport({ ratio: 1 });
  const last = await app.region('Payments').getByRole('listitem').last().boundingBox();
  expect(last.y + last.height).toBeLessThan((await app.dialog.locator('.actions').boundingBox()).y);
  await expect(app.dialog.getByText('A signature cannot be taken back')).toBeHidden();
  await app.page.setViewportSize({ width: 1180, height: 780 });
}

async function signFromList(app, screen?) {
  await app.go('Approvals');
  await app.press('Review and sign');
  await expect(app.title).toHaveText('Review before signing');
  if (screen) {
    await checkAccessibility(app, screen);
    await expectPaymentsInView(app);
  }
  await app.press('Approve and sign');
  await expect(app.title).not.toHaveText('Review before signing');
}

/**
 * Three windows form a team, open a 2-of-3 account and pay a payroll, over a folder twice. Only the invitation passes between them
 * by hand. `carrier` is the shared `folder`, or the `setFile` of relays.
 */
export async function runTreasury(launch, carrier) {
  process.env.LATCHKEY_ELECTRON = findElectron().path;
  const { startSandbox } = await import('../../../dist/node/sandbox.js');
  const node = await startSandbox();
  await runOn(node, launch, carrier).finally(() => node.close());
}

async function runOn(node, launch, { folder = null, setFile = null }) {
  const chain = node.chains.find(({ library }) => library === 'ft4');
  const [ann, bob, cat] = await Promise.all([launch(), launch(), launch()]);
  await Promise.all(
    [ann, bob, cat].map(async (app) => {
      await createWallet(app);
      await app.press('Decide later');
      await app.call('networks.addChain', { url: node.url, chain: chain.rid, name: 'Dev chain' });
    }),
  );
  const look = (app, screen) => folder && checkAccessibility(app, screen);
  async function chooseFolder(app) {
    if (!folder) return;
    await app.answerFileDialogs(folder);
    await app.press('Choose a folder…');
    await expect(app.front).not.toContainText('No folder chosen');
  }

  if (setFile) {
    await ann.answerFileDialogs(setFile);
    await ann.call('relays.import', {
      file: (await ann.call('system.pickFile', { kind: 'relay set' })).file,
    });
  }
  await ann.go('Teams');
  await ann.press('New team');
  await chooseFolder(ann);
  await look(ann, 'team-new');
  await ann.submit({ 'Team’s name': 'Acme', 'Your name': 'Ann' }, 'Create');
  for (const [app, name] of [
    [bob, 'Bob'],
    [cat, 'Cat'],
  ]) {
    await ann.press('Invite someone');
    await ann.press('Copy the invitation');
    await expect(ann.button('Copied')).toBeVisible();
    if (app === cat) await look(ann, 'team-invitation');
    await app.go('Teams');
    await app.press('Join a team');
    await app.submit({ Invitation: await ann.clipboard() }, 'Continue');
    await chooseFolder(app);
    await app.submit({ 'Your name': name }, 'Join');
    const codeIn = (each) => each.dialog.getByText(/^\d{4} \d{4}$/);
    await expect(codeIn(app)).toHaveText(await codeIn(ann).textContent());
    if (app === cat) await look(ann, 'team-code');
    await app.press('The codes match');
    await ann.press('The codes match');
    await expect(app.dialog).toContainText('Members');
    await app.press('Close');
  }
  await ann.press('Close');

  await ann.go('Home');
  if (folder) {
    renameSync(folder, `${folder} moved`);
    await expect(ann.region('Needs attention')).toContainText(/Acme.*Held up/);
    await look(ann, 'team-held-up');
    renameSync(`${folder} moved`, folder);
    await expect(ann.region('Needs attention')).toBeHidden();
  }
  await ann.press('New joint account');
  await expect(ann.dialog).toContainText(/Bob.*Cat.*2 of 3 must sign/);
  await ann.press('Review');
  await ann.submit({ Title: 'Our treasury' }, 'Continue');
  await ann.press('Approve and sign');
  await ann.press('Close');
  await signFromList(bob);
  await bob.press('Close');
  await expect
    .poll(async () =>
      (await cat.call('proposals.list'))[0]?.tallies[0].signers.filter((each) => each.hasSigned),
    )
    .toHaveLength(2);
  await signFromList(cat);
  await expect(cat.dialog.getByRole('status')).toContainText('Confirmed');
  await cat.press('Done');

  await expect(ann.account('Account 1')).toContainText('Joint · 2 of 3');
  const [{ id }] = await ann.call('accounts.list');
  await fetch(`${node.url}/sandbox/faucet/${chain.rid}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ accountId: id }),
  });
  await expect(ann.account('Account 1')).toContainText(play('1 000'));
  const payees = [];
  for (const app of [bob, cat]) {
    const key = await app.call('keys.derive', {
      phraseId: (await app.call('keys.list')).phrases[0].id,
      kind: 'chromia',
    });
    const request = await app.call('registration.openWithKey', { chainRid: chain.rid, key });
    const { digest } = await app.call('approvals.show', request);
    await expect(() => app.call('approvals.approve', { ...request, digest })).toPass();
    const own = async () => (await app.call('accounts.list')).find(({ keys }) => keys.includes(key))?.id;
    await expect.poll(own).toBeTruthy();
    payees.push(await own());
  }

  await ann.go('Payouts');
  await ann.front.getByText('Pasted cells').click();
  await ann.submit(
    { Cells: `name,recipient,amount,note\nDora,${payees[0]},100,Salary\nEmil,${payees[1]},50,Salary` },
    'Check the rows',
  );
  await ann.press('Review');
  await ann.field('Title').fill('Salaries');
  await look(ann, 'team-propose');
  await ann.press('Propose');
  await cat.press('Review and sign');
  await cat.press('Decline…');
  await cat.submit({ Reason: 'I am away' }, 'Decline');
  await expect(ann.region('Proposal')).toContainText(/Waits for 1 colleague.*Cat declined: “I am away”/);
  await expect(bob.region('Co-signing')).toContainText('Ann: “Salaries” · Cat declined');
  await look(bob, 'team-approvals');
  await signFromList(bob, folder && 'team-review');
  await expect(bob.dialog).toContainText('Cat declined: “I am away”');
  await expect(bob.dialog.getByRole('status')).toContainText('Waits for Ann');
  await look(bob, 'team-proposal');
  await bob.press('Close');
  await signFromList(ann);
  await expect(ann.dialog.getByRole('status')).toContainText('Paid');
  await ann.press('Done');
  await expect(cat.region('Co-signing')).toContainText(/Pay 150.*Confirmed/);
  await ann.go('Activity');
  await ann.activity.filter({ hasText: 'Sent to Dora' }).getByRole('button').click();
  await expect(ann.dialog).toContainText(/Your team sees it.*Ann \(Key 1\)/);
  await ann.dismiss();

  // Real relays keep the real time, and take no batch from a wallet that is a month ahead.
  if (!folder) return;
  await ann.go('Payouts');
  await ann.press(/Pasted/);
  await ann.press('Save as a payroll');
  await ann.submit({ Name: 'Salaries' }, 'Save');
  await Promise.all([ann, cat].map((app) => app.go('Home')));
  await passMonth(node, [ann, bob, cat]);

  const [proposers, colleagues] = await Promise.all([ann, cat].map(countClicks));
  await ann.press('Repeat Salaries');
  await ann.press('Review');
  await ann.press('Propose');
  await signFromList(cat);
  await signFromList(ann);
  await expect(ann.dialog.getByRole('status')).toContainText('Paid');
  if (!process.env.KEYBOARD) expect([await proposers(), await colleagues()]).toEqual([6, 3]);
  await bob.go('Home');
  await expect(bob.account('Account 1')).toContainText(play('700'));
}
