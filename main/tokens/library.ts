import * as z from 'zod';
import { LatchkeyError } from '../../shared/errors.ts';
import { visible } from '../../shared/text.ts';
import type { ChainClient } from '../postchain/client.ts';
import { Ft4 } from './ft4/ft4.ts';
import { ifOffered } from './optional.ts';
import type { Library, Tokens } from './tokens.ts';

export class UnsupportedLibraryError extends LatchkeyError {
  override name = 'UnsupportedLibraryError';
}

export async function detectLibrary(client: ChainClient): Promise<Library | null> {
  const version = await ifOffered(client.query('ft4.get_version', {}, { shape: z.string() }), null);
  return version === null ? null : { name: 'ft4', version: visible(version.slice(0, 20)) };
}

export function describeLibrary({ name, version }: Library): string {
  return `${name.toUpperCase()} ${version}`;
}

/** A version newer than those known is tried. Before 1.0, operations and nonces had other forms. */
export function isSupported(library: Library | null): boolean {
  return library !== null && !library.version.startsWith('0.');
}

export function openTokens(client: ChainClient, library: Library | null): Tokens {
  if (library === null)
    throw new UnsupportedLibraryError('This chain has no token library, so it has no accounts.');
  if (!isSupported(library)) {
    throw new UnsupportedLibraryError(
      `This chain runs ${describeLibrary(library)}, and Latchkey needs FT4 1.0 or later. Its operator can update it.`,
    );
  }
  return new Ft4(client);
}
