import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { publicKeyOf } from '../../main/postchain/signature.ts';
import { toHex } from '../../shared/bytes.ts';
import { bridgedWallet, pairedApp } from '../support/bridge.ts';
import { filesIn, leaks, secretsIn } from '../support/secrets.ts';
import { dice } from './dice.ts';

const KEY = dice('secrets').bytes();
const WORDS = 'legal winner thank year';
const wide = (text) => Buffer.from(text, 'utf16le');
const inside = (before, secret) =>
  Buffer.concat([Buffer.from(before), Buffer.from(secret), Buffer.from('!!!!')]);

test.for([
  ['raw bytes', KEY, inside('a', KEY)],
  ['hex', KEY, KEY.toString('hex')],
  ['capital hex in UTF-16', KEY, wide(toHex(KEY))],
  ['base64', KEY, KEY.toString('base64')],
  ['the middle of base64', KEY, inside('a', KEY).toString('base64')],
  ['the middle of base64 for URLs', KEY, inside('ab', KEY).toString('base64url')],
  ['text', WORDS, `{"phrase":"${WORDS}"}`],
  ['big-endian UTF-16', WORDS, wide(WORDS).swap16()],
])('the search finds a secret as %s', ([, secret, content]) => {
  const places = [
    ['one file', content],
    ['another', 'nothing of it'],
  ];
  expect(leaks([['it', secret]], places)).toEqual(['it is in one file']);
});

test('the search finds a pairing token that it was not told of', () => {
  expect(leaks([], [['a file', wide(`lk1_${toHex(KEY)}`)]])).toEqual(['a pairing token is in a file']);
});

// The real-window tests end with the same search, but know only the secrets that are still stored by then.
test('neither a login key that is gone nor a pairing token has been written to the data folder', async () => {
  const drawn = [];
  const random = (length) => {
    const bytes = randomBytes(length);
    if (length === 32) drawn.push(Buffer.from(bytes));
    return bytes;
  };
  const wallet = await bridgedWallet({ random });
  const account = wallet.from;
  const logins = () => wallet.call('logins.list', { account });
  const secrets = [];
  for (const keeping of ['until-exit', 'stored']) {
    await wallet.confirm(await wallet.call('logins.begin', { account, terms: { flags: ['T'] }, keeping }));
    const [{ key }] = await logins();
    secrets.push([`the ${keeping} login key`, drawn.find((bytes) => toHex(publicKeyOf(bytes)) === key)]);
    await wallet.call('logins.end', { key });
    await expect.poll(logins).toEqual([]);
  }
  const { token } = await pairedApp(wallet);
  secrets.push(['the token', Buffer.from(token.slice('lk1_'.length), 'hex')]);
  secrets.push(...(await secretsIn(wallet.keychain, [])));

  await wallet.close();
  expect(secrets).toHaveLength(7);
  expect(leaks(secrets, filesIn(wallet.dataFolder))).toEqual([]);
});
