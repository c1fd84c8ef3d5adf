import { hash } from 'node:crypto';
import type * as z from 'zod';
import { toHex } from '../../shared/bytes.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { fromJsonText } from '../../shared/json.ts';
import { NewerFormatError } from './errors.ts';
import type { Random } from './sealing.ts';
import type { SecretStore } from './secret-store.ts';

const VERSIONS = [1, 2];
const NAME = /^(\d+-[0-9A-F]{8})\.([\w-]+)$/;

/** The id of the item that holds a generation's data key. Any other id is a phrase's or a key's. */
export const DATA_KEY = 'data-key';

/** A generation is one data key and all that is sealed under it. Only a recovery starts another. */
export interface Item {
  generation: string;
  id: string;
  text: string;
}
type ItemKey = Omit<Item, 'text'>;

export class NotSavedError extends LatchkeyError {
  override name = 'NotSavedError';

  constructor() {
    super('The change could not be read back, so it may not be saved. Unlock the keychain and try again.');
  }
}

export const nameOf = ({ generation, id }: ItemKey) => `${generation}.${id}`;

/** The newest generation's items come first. */
export async function readItems(store: SecretStore): Promise<Item[]> {
  const items = [...(await store.readAll())].flatMap(([name, text]) => {
    if (Number(/^v(\d+) /.exec(text)?.[1]) > Math.max(...VERSIONS))
      throw new NewerFormatError("This wallet's key store");
    const [, generation, id] = NAME.exec(name) ?? [];
    return generation && id ? [{ generation, id, text }] : [];
  });
  return items.sort((a, b) => ordinalOf(b) - ordinalOf(a) || (nameOf(a) < nameOf(b) ? -1 : 1));
}

/** The random part keeps a new data key from replacing one that the keychain failed to show. */
export function nextGeneration([newest]: Item[], random: Random): string {
  return `${newest ? ordinalOf(newest) + 1 : 1}-${toHex(random(4))}`;
}

/** Nothing if the item is damaged. The checksum is what tells damage from a wrong passphrase. */
export function contentOf<T>(item: Item, schema: z.ZodType<T>): T | undefined {
  const json = item.text.slice(item.text.indexOf('{')).trimEnd();
  return VERSIONS.some((version) => item.text.startsWith(textOf(json, version)))
    ? parseJson(json, schema)
    : undefined;
}

export function parseJson<T>(json: string, schema: z.ZodType<T>): T | undefined {
  return schema.safeParse(fromJsonText(json)).data;
}

export async function writeItem(
  store: SecretStore,
  key: ItemKey,
  content: object,
  version = 1,
): Promise<void> {
  const text = textOf(JSON.stringify(content), version);
  await store.write(nameOf(key), text);
  if ((await store.read(nameOf(key))) !== text) throw new NotSavedError();
}

export async function deleteItem(store: SecretStore, key: ItemKey): Promise<void> {
  await store.delete(nameOf(key));
  if ((await store.read(nameOf(key))) !== undefined) throw new NotSavedError();
}

const ordinalOf = ({ generation }: Item) => Number.parseInt(generation, 10);
const textOf = (json: string, version: number) => `v${version} ${hash('sha256', json).slice(0, 16)} ${json}`;
