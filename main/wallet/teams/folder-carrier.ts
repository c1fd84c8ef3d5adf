import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { toHex } from '../../../shared/bytes.ts';
import { failed } from '../../io/files.ts';
import type { MasterSigner } from '../../relay/batch.ts';
import type { Carrier } from './carrier.ts';
import { TeamError } from './errors.ts';
import { MAX_MESSAGE_BYTES, messageId } from './messages.ts';

/** Of a key or a hash, in a name. Whole ones would take a path past what Windows allows. */
const NAME_DIGITS = 32;
/** Sync programs add to the name of a file that they have doubled. */
const MESSAGE_FILE = new RegExp(`^[0-9A-F]{${NAME_DIGITS}}`, 'i');

const folderName = (teamId: string) => `latchkey-team-${teamId.slice(0, 12)}`;

export async function makeTeamFolder(parent: string, teamId: string): Promise<string> {
  const path = join(parent, folderName(teamId));
  await mkdir(path).catch(failed('written to', parent));
  return path;
}

/** The user may pick the team's own folder, or the one that it is in. */
export async function findTeamFolder(picked: string, teamId: string): Promise<string> {
  const path = basename(picked) === folderName(teamId) ? picked : join(picked, folderName(teamId));
  if ((await stat(path).catch(() => null))?.isDirectory()) return path;
  throw new TeamError(
    `That folder has no “${folderName(teamId)}” in it. Choose the one that your team shares, or wait until it has synced.`,
  );
}

/** A folder for each author, and a file for each message, named by its hash. No file is ever changed. */
export class FolderCarrier implements Carrier {
  readonly #path: string;
  /** The size and time of each file that did not fit its name. It is read again once they change. */
  readonly #unfinished = new Map<string, string>();

  constructor(path: string) {
    this.#path = path;
  }

  /** The team's folder is never made anew: on a drive that is not mounted, nobody would get what is written. */
  async write(author: MasterSigner, message: Uint8Array): Promise<void> {
    const mailbox = this.#mailbox(toHex(author.publicKey));
    const part = join(mailbox, `.${randomUUID()}.part`);
    try {
      await mkdir(mailbox).catch((error) => error.code === 'EEXIST' || Promise.reject(error));
      await writeFile(part, message, { flush: true });
      await rename(part, join(mailbox, `${messageId(message).slice(0, NAME_DIGITS)}.message`));
    } catch (error) {
      await rm(part, { force: true }).catch(() => undefined);
      await Promise.reject(error).catch(this.#failed('written to'));
    }
  }

  async *read(author: string, fetched: ReadonlySet<string>) {
    const mailbox = this.#mailbox(author);
    const files = await readdir(mailbox)
      .catch((error) =>
        ['ENOENT', 'ENOTDIR'].includes(error.code)
          ? readdir(this.#path).then(() => [])
          : Promise.reject(error),
      )
      .catch(this.#failed('read'));
    for (const file of files) {
      const name = MESSAGE_FILE.exec(file)?.[0].toUpperCase();
      const bytes = name && !fetched.has(name) && (await this.#whole(join(mailbox, file), name));
      if (bytes) yield { name, bytes };
    }
  }

  async #whole(path: string, name: string): Promise<Uint8Array | null> {
    const found = await stat(path).catch(() => null);
    const stamp = `${found?.size} ${found?.ctimeMs}`;
    if (!found?.isFile() || found.size > MAX_MESSAGE_BYTES || this.#unfinished.get(path) === stamp)
      return null;
    // A sync program may hold the file just now.
    const bytes = await readFile(path).catch(() => null);
    if (!bytes || messageId(bytes).startsWith(name)) return bytes;
    this.#unfinished.set(path, stamp);
    return null;
  }

  #failed(verb: string) {
    return (cause: NodeJS.ErrnoException): never => {
      if (cause.code !== 'ENOENT') return failed(verb, this.#path)(cause);
      throw new TeamError(
        'The team’s shared folder is missing. Connect its drive or start your sync program. If it has moved, open the team and choose the folder again.',
      );
    };
  }

  #mailbox(author: string): string {
    return join(this.#path, author.slice(0, NAME_DIGITS));
  }
}
