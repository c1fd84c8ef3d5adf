import assert from 'node:assert';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { toHex } from '../../../shared/bytes.ts';
import { median } from '../figures.ts';
import { KEYS } from './node.ts';
import { clickOn, cpuTimeOf, longestStall, longestTask, timedCall, timeToPaint } from './stopwatch.ts';

const ROUNDS = 5;
const ROW = '[aria-label=Activity] li';

/**
 * What each screen shows once it has its answers, and the button that opens it if that is not in the sidebar. Each is
 * opened from Home, or else `from` the screen that has it as a tab.
 */
const SCREENS = {
  Send: { shown: ['main label', 'Amount'], button: 'Send' },
  Receive: { shown: ['main h2', 'Account id'], button: 'Receive' },
  Payouts: { shown: ['main .field', 'From'], button: 'Pay many' },
  Relays: { shown: ['main h1', 'Relays'], button: 'Broadcast' },
  Assets: { shown: ['main .row', ' · '], button: 'Manage assets' },
  Activity: { shown: [ROW, 'Chain'] },
  Approvals: { shown: ['main h1', 'Approvals'] },
  Staking: { shown: ['main h1', 'Staking'] },
  Contacts: { shown: ['main h1', 'Contacts'] },
  Teams: { shown: ['main h1', 'Teams'] },
  'Connected apps': { shown: ['main h1', 'Connected apps'] },
  Console: { shown: ['main h1', 'Console'] },
  Access: { shown: ['main h2', 'Who can act'] },
  Keys: { shown: ['main .row', 'Imported key'], button: 'Keys', from: 'Access' },
  Settings: { shown: ['main h1', 'Settings'] },
  Networks: { shown: ['main .row', 'Chain 1'], button: 'Networks', from: 'Settings' },
  Home: { shown: ['main .asset', 'GOLD'], from: 'Networks' },
};

/** These show what is stored first. Here they are timed until the chain has answered. */
export const FROM_THE_CHAIN = {
  Assets: { shown: ['[aria-label=Assets] li', 'PLAY'], button: 'Manage assets' },
  Access: { shown: ['main .descriptor', 'Main key'] },
};

const click = async (app, target, ...shown) => timeToPaint(app, await clickOn(target), ...shown);

/** From the keys to the last row of history, with Activity open. */
export async function firstSync(app, node) {
  await app.call('vault.create', { passphrase: null });
  for (const key of KEYS) await app.call('keys.importHex', { hex: toHex(key), kind: 'chromia' });
  await app.call('settings.update', { developerMode: true });
  await app.page.reload();
  await app.go('Activity');
  const answers = [];
  async function isRead() {
    const { value: statuses, time } = await timedCall(app, 'activity.status');
    answers.push(time);
    return statuses.length === node.chains.length * KEYS.length && statuses.every(({ readAt }) => readAt);
  }
  const [began, cpuBefore] = [performance.now(), await cpuTimeOf(app)];
  const stall = await longestStall(app, async () => {
    for (const { rid, name } of node.chains)
      await app.call('networks.addChain', { url: node.url, chain: rid, name });
    while (!(await isRead())) await sleep(200);
  });
  const time = performance.now() - began;
  return { time, cpu: (await cpuTimeOf(app)) - cpuBefore, stall, slowestAnswer: Math.max(...answers) };
}

/** The first visit to each screen since the page was loaded. Its code loads from when the pointer is on its button. */
export async function screens(app, wanted = SCREENS) {
  await app.page.reload();
  await app.page.locator(SCREENS.Home.shown[0]).first().waitFor();
  const took = {};
  for (const [screen, { shown, button, from }] of Object.entries(wanted)) {
    if (!from) await app.go('Home');
    const opener = button
      ? app.button(button).first()
      : app.page.getByRole('navigation').getByRole('button', { name: screen });
    took[screen] = await click(app, opener, ...shown);
  }
  return took;
}

export async function searches(app) {
  const took = {};
  const { page } = app;
  const search = async (name, typed, ...shown) => {
    await app.field('Search').selectText();
    took[name] = await timeToPaint(app, () => page.keyboard.insertText(typed), ...shown);
  };
  const choose = async (name, list, option, ...shown) => {
    await app.press(list);
    took[name] = await click(app, page.getByRole('option', { name: option }).first(), ...shown);
  };

  await app.go('Activity');
  await search('search, an old memo', 'salary 101', ROW, 'Chain');
  await search('search, no match', 'zebra', 'main h2', 'Nothing matches');
  await search('search, one letter', 'a', ROW, 'Chain');
  await search('search, words of every row', 'account transfer', ROW, 'Chain');
  await app.field('Search').clear();
  await app.press('Filters');
  await choose('filter by direction', /Direction$/, 'Sent', `${ROW}:first-child .amount.out`);
  await choose('filter by asset', /Asset$/, 'GOLD', `${ROW}:first-child .amount`, 'GOLD');
  await app.press('Clear filters');
  took['list of accounts'] = await click(app, app.button(/Account$/), '[role=option]', 'Chain 1');
  const busiest = page.getByRole('option', { name: /Chain 1 / }).first();
  took['filter by account'] = await click(app, busiest, `${ROW}:first-child`, 'Chain 1');
  took.chart = await click(app, app.front.getByText('Chart', { exact: true }), 'main .chart');
  await app.go('Home');
  return took;
}

export async function medians(measure) {
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push(await measure());
  return Object.fromEntries(
    Object.keys(rounds[0]).map((name) => [name, median(rounds.map((of) => of[name]))]),
  );
}

/** A notch of the wheel in each frame, for as far as it goes in that many. */
export async function scrolling(app, screen, notches) {
  await app.go(screen);
  await app.page.locator(SCREENS[screen].shown[0]).first().hover();
  return longestTask(app, async () => {
    for (let i = 0; i < notches; i++) await Promise.all([app.page.mouse.wheel(0, 120), sleep(16)]);
  });
}

/** Main's longest stall from now until a long history has been read again. */
export function rereading(app) {
  const isReading = async () => (await app.call('activity.status')).some(({ reading }) => reading > 1000);
  return longestStall(app, async () => {
    while (!(await isReading())) await sleep(200);
    while (await isReading()) await sleep(200);
  });
}

export async function exporting(app, rows) {
  await app.answerFileDialogs(join(app.home, 'history.csv'));
  const request = { account: null, period: { from: null, until: null }, format: 'csv' };
  const began = performance.now();
  const stall = await longestStall(app, async () => {
    const { entries } = await app.call('activity.export', request);
    assert(entries >= rows, `The export has only ${entries} entries.`);
  });
  return { time: performance.now() - began, stall };
}
