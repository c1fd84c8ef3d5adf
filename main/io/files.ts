import { randomUUID } from 'node:crypto';
import { readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { sizeInWords } from '../../shared/bytes.ts';
import type { Saved } from '../../shared/contract/call.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { visible } from '../../shared/text.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'it or its folder is no longer there',
  EACCES: 'you lack the permission',
  EPERM: 'you lack the permission',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EISDIR: 'it is a folder',
};

export class FileError extends LatchkeyError {
  override name = 'FileError';
}

/** The files that the user picked. The window holds a handle, so it can name no other path. */
export class Files {
  readonly #paths = new Map<string, string>();
  readonly #lent = new Map<string, Uint8Array>();

  admit(path: string): { file: string; name: string } {
    const file = randomUUID();
    this.#paths.set(file, path);
    return { file, name: visible(basename(path)) };
  }

  /** A handle for a file that came as its content, good for as long as the work lasts. */
  async lend<Result>(
    name: string,
    bytes: Uint8Array,
    work: (file: string) => Promise<Result>,
  ): Promise<Result> {
    const { file } = this.admit(name);
    this.#lent.set(file, bytes);
    return work(file).finally(() => this.#lent.delete(file) && this.#paths.delete(file));
  }

  nameOf(handle: string): string {
    return visible(basename(this.pathOf(handle)));
  }

  async read(handle: string, maxBytes: number): Promise<Uint8Array> {
    const path = this.pathOf(handle);
    const lent = this.#lent.get(handle);
    if ((lent?.length ?? (await sizeOf(path))) > maxBytes)
      throw new FileError(
        `${this.nameOf(handle)} is over ${sizeInWords(maxBytes)}, which is the limit. Pick another.`,
      );
    return lent ?? readFile(path).catch(failed('read', path));
  }

  pathOf(handle: string): string {
    const path = this.#paths.get(handle);
    if (path === undefined) throw new FileError('Pick the file again.');
    return path;
  }
}

async function sizeOf(path: string): Promise<number> {
  const found = await stat(path).catch(failed('read', path));
  if (found.isFile()) return found.size;
  throw new FileError(`${visible(basename(path))} is not an ordinary file. Pick another.`);
}

/**
 * Asks where to, and only then reads the content. Null if the user cancels. The file is saved whole or not at
 * all: a failure must not cost the user the one that was there.
 */
export async function saveAs(
  { desktop }: { desktop: { pickDestination(suggestedName: string): Promise<string | null> } },
  suggestedName: string,
  content: Uint8Array | string | AsyncIterable<string> | ((folder: string) => Promise<Uint8Array>),
): Promise<Saved | null> {
  const path = await desktop.pickDestination(suggestedName);
  if (path === null) return null;
  const unfinished = `${path}.${randomUUID()}.part`;
  try {
    const made =
      typeof content === 'function' ? await content(dirname(path)).catch(failed('saved', path)) : content;
    await writeFile(unfinished, made, { mode: 0o600, flush: true }).catch(failed('saved', path));
    await rename(unfinished, path).catch(failed('saved', path));
    return { fileName: visible(basename(path)) };
  } finally {
    await rm(unfinished, { force: true }).catch(() => undefined);
  }
}

export function failed(verb: string, path: string) {
  return (cause: NodeJS.ErrnoException): never => {
    if (cause instanceof LatchkeyError) throw cause;
    const why = CAUSES[cause.code ?? ''] ?? `the system says ${cause.code}`;
    throw new FileError(`${visible(basename(path))} could not be ${verb}: ${why}.`, { cause });
  };
}
