import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bridgedWallet, payment } from '../../support/bridge.ts';
import { latchkey } from '../../support/command.ts';

test('a script pairs once, and gets a signed transaction, a confirmed one, or the code of its failure', async () => {
  const wallet = await bridgedWallet();
  const [file, tokenFile] = ['request', 'token'].map((name) => join(wallet.dataFolder, name));
  const transaction = await payment(wallet, 5_000_000n);
  writeFileSync(file, JSON.stringify({ format: 'latchkey-request', version: 1, transaction }));
  const request = (...args) => latchkey(['request', '--url', wallet.url, '--token-file', tokenFile, ...args]);

  const signing = request(file);
  const { code, requester } = await wallet.accept();
  await wallet.yes();
  const signed = await signing;
  expect([signed.code, requester]).toEqual([0, { name: 'Command line', origin: null }]);
  expect(signed.err).toContain(`The code is ${code}.`);
  expect((await latchkey(['inspect', signed.out])).out).toContain(`Signature of ${wallet.key}: valid`);
  if (process.platform !== 'win32') expect(statSync(tokenFile).mode & 0o777).toBe(0o600);

  const [rejected] = await Promise.all([request(file, '--send'), wallet.no()]);
  expect(rejected).toMatchObject({ code: 1, out: '', err: expect.stringContaining('latchkey: rejected: ') });
  const [sent] = await Promise.all([request(file, '--send'), wallet.yes()]);
  expect((await wallet.call('activity.receipt', { txRid: sent.out.trim() })).progress.state).toBe(
    'confirmed',
  );

  const kept = readFileSync(file, 'utf8');
  const [misnamed, off, misused] = await Promise.all([
    request(file, '--token-file', file),
    wallet.call('bridge.configure', { enabled: false, port: 0 }).then(() => request(file)),
    request(file, '--timeout', 'soon'),
  ]);
  expect([misnamed.err, readFileSync(file, 'utf8')]).toEqual([
    expect.stringMatching(/something else than a token/),
    kept,
  ]);
  expect([off.code, off.err, misused.code]).toEqual([
    1,
    expect.stringMatching(/^latchkey: unreachable: /),
    2,
  ]);
});
