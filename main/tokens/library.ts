import * as z from 'zod';
import { LatchkeyError } from '../../shared/errors.ts';
import { visible } from '../../shared/text.ts';
import type { ChainClient } from '../postchain/client.ts';
import { Ft3 } from './ft3/ft3.ts';
import { Ft4 } from './ft4/ft4.ts';
import { missingParts } from './ft4/parts.ts';
import { Ft4WithoutAccountQueries } from './ft4/without-accounts.ts';
import { ifOffered } from './optional.ts';
import type { Library, TokenOptions, Tokens } from './tokens.ts';

export class UnsupportedLibraryError extends LatchkeyError {
  override name = 'UnsupportedLibraryError';
}

export async function detectLibrary(client: ChainClient): Promise<Library | null> {
  const version = await ifOffered(client.query('ft4.get_version', {}, { shape: z.string() }), null);
  if (version !== null) {
    const library: Library = { name: 'ft4', version: visible(version.slice(0, 20)) };
    const lacks = isSupported(library) ? await missingParts(client) : [];
    return lacks.length > 0 ? { ...library, lacks } : library;
  }
  return (await ifOffered(client.query('ft3.get_blockchain_info'), null)) === null
    ? null
    : { name: 'ft3', version: '' };
}

export function describeLibrary({ name, version }: Library): string {
  return `${name.toUpperCase()} ${version}`.trim();
}

/** A version newer than those known is tried. Before FT4 1.0, operations and nonces had other forms. */
export function isSupported(library: Library | null): boolean {
  return library !== null && !library.version.startsWith('0.');
}

export function openTokens(client: ChainClient, library: Library | null, options: TokenOptions = {}): Tokens {
  if (library === null)
    throw new UnsupportedLibraryError('This chain has no token library, so it has no accounts.');
  if (!isSupported(library)) {
    throw new UnsupportedLibraryError(
      `This chain runs ${describeLibrary(library)}, and Latchkey needs FT4 1.0 or later. Its operator can update it.`,
    );
  }
  const { name, lacks = [] } = library;
  if (name === 'ft3') return new Ft3(client, options);
  return new (lacks.includes('accounts') ? Ft4WithoutAccountQueries : Ft4)(client, { ...options, lacks });
}
