import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { openDataKey } from '../../main/vault/data-key.ts';
import { masterSeedOf } from '../../main/vault/derivation.ts';
import { isRemoved } from '../../main/vault/entry.ts';
import { readItems } from '../../main/vault/items.ts';
import { Keyring } from '../../main/vault/keyring.ts';
import { privateKeyOf } from '../../main/vault/stored-keys.ts';

const PAIRING_TOKEN = /lk1_[0-9A-F]{64}/i;

/** All that a store of keys holds, by name. One of the passphrases must open it, if it has one. */
export async function secretsIn(store, passphrases) {
  const items = await readItems(store);
  if (items.length === 0) return [];
  let dataKey = null;
  for (const passphrase of [...passphrases, '']) {
    dataKey ??= await openDataKey(items, items[0].generation, passphrase).catch(() => null);
  }
  if (!dataKey)
    throw new Error('No passphrase that is known opens this wallet, so its secrets cannot be sought.');

  const keyring = new Keyring(store, dataKey, null);
  await keyring.reload();
  const secrets = [['the data key', dataKey.key]];
  for (const label of keyring.labels().filter((label) => !isRemoved(label))) {
    const secret = await privateKeyOf(keyring, label.id);
    secrets.push([`the ${label.kind} secret ${label.id}`, secret]);
    if (label.kind === 'phrase') secrets.push([`the relay key of ${label.id}`, masterSeedOf(secret)]);
  }
  return secrets;
}

/** Every file under a folder, by its path from there. */
export function filesIn(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name))
    .map((path) => [relative(folder, path), readFileSync(path)]);
}

/** A sentence for each secret that is in one of the places. Both are lists of a name and a text or bytes. */
export function leaks(secrets, places) {
  const sought = secrets.map(([name, secret]) => [name, formsOf(Buffer.from(secret))]);
  return places.flatMap(([place, given]) => {
    const content = Buffer.from(given);
    const found = sought
      .filter(([, forms]) => forms.some((form) => content.includes(form)))
      .map(([name]) => name);
    if (PAIRING_TOKEN.test(content.toString('latin1').replaceAll('\0', ''))) found.push('a pairing token');
    return found.map((name) => `${name} is in ${place}`);
  });
}

function formsOf(bytes) {
  const hex = bytes.toString('hex');
  // Inside longer base64 it can begin at any of three places in a group, and its ends mix with its neighbours.
  const base64 = [0, 1, 2].flatMap((skipped) => {
    const whole = bytes.subarray(skipped, bytes.length - ((bytes.length - skipped) % 3));
    return [whole.toString('base64'), whole.toString('base64url')];
  });
  const texts = [hex, hex.toUpperCase(), ...base64];
  // Without its last byte, UTF-16 of one byte order is found in the other too.
  const wide = [bytes.toString(), ...texts].map((text) => Buffer.from(text, 'utf16le').subarray(0, -1));
  return [bytes, ...texts, ...wide];
}
