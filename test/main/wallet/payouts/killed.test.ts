import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { saved, sheetFile } from '../../../support/books.ts';
import { isPost, treasury } from '../../../support/payouts.ts';

const WALLET_PROCESS = fileURLToPath(new URL('../../../support/wallet-process.ts', import.meta.url));

async function runAndKill(options) {
  const child = spawn(process.execPath, [WALLET_PROCESS, JSON.stringify(options)], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const ended = once(child, 'exit');
  await Promise.race([once(child.stdout, 'data'), ended]);
  child.kill('SIGKILL');
  expect(await ended).toEqual([null, 'SIGKILL']);
}

test('a 1,000-row payout, killed three times, pays each row exactly once', async () => {
  const { wallet, ids, load, sign, comesTo, received } = await treasury({ payees: 10 });
  // Row n pays n millionths, so each payment on the chain names its row.
  const numbers = Array.from({ length: 1000 }, (_, i) => i + 1);
  const lines = numbers.map((n) => `${ids[n % 10]},0.${String(n).padStart(6, '0')}`);
  const id = await load(await sheetFile(wallet, ['recipient,amount', ...lines].join('\r\n')));
  wallet.intercept = (url, init, pass) =>
    isPost(url, init) ? Promise.reject(new TypeError('fetch failed')) : pass();
  await sign(id);
  await wallet.close();

  const onChain = async () => (await Promise.all(ids.map(received))).flat().length;
  const { dataFolder } = wallet;
  await runAndKill({ dataFolder, moment: 'before the reply to a post', post: 4 });
  expect(await onChain()).toBe(200);
  await runAndKill({ dataFolder, moment: 'before a post', post: 5 });
  expect(await onChain()).toBe(400);
  await runAndKill({ dataFolder, moment: 'between transactions', post: 6 });
  expect(await onChain()).toBe(700);

  wallet.intercept = undefined;
  await wallet.restart();
  await comesTo(id, { paid: 1000 });
  expect(await Promise.all(ids.map(received))).toEqual(
    ids.map((_, i) => numbers.filter((n) => n % 10 === i).map(BigInt)),
  );
  const { rows } = await saved(wallet, 'payouts.saveResult', { id });
  expect(rows.map(({ row, status }) => `${row} ${status}`)).toEqual(numbers.map((n) => `${n + 1} paid`));
  expect(new Set(rows.map((row) => row.transaction_id)).size).toBe(20);
});
