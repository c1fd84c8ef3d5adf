import { hash } from 'node:crypto';
import { LatchkeyError } from '../../shared/errors.ts';
import { Writer } from './gtv/encode.ts';
import { type Gtv, type GtvInput, isDict, sortedEntries, toGtv } from './gtv/value.ts';

/** A chain's configuration decides the version. It is never guessed, nor taken from a requester. */
export type HashVersion = 1 | 2;

/** The first byte of what is hashed, by the kind of tree node. */
export const Prefix = { inner: 0x00, leaf: 0x01, array: 0x07, dict: 0x08 } as const;

const ABSENT = new Uint8Array(32);

class UnknownHashVersionError extends LatchkeyError {
  override name = 'UnknownHashVersionError';

  constructor(version: unknown) {
    super(`Merkle hash version ${String(version)} is unknown. Latchkey knows versions 1 and 2.`);
  }
}

export function toHashVersion(version: unknown): HashVersion {
  if (version === 1 || version === 2) return version;
  throw new UnknownHashVersionError(version);
}

export function merkleHash(value: GtvInput, version: HashVersion): Uint8Array {
  return new Uint8Array(hashOf(toGtv(value), toHashVersion(version)));
}

export function hashPair(prefix: number, left: Uint8Array = ABSENT, right: Uint8Array = ABSENT): Uint8Array {
  const node = Buffer.allocUnsafe(65);
  node[0] = prefix;
  node.set(left, 1);
  node.set(right, 33);
  return hash('sha256', node, 'buffer');
}

function hashOf(value: Gtv, version: HashVersion): Uint8Array {
  if (!isContainer(value)) {
    const leaf = new Writer();
    leaf.value(value);
    leaf.byte(Prefix.leaf);
    return hash('sha256', leaf.written(), 'buffer');
  }
  let level = children(value, version).map((child) => hashOf(child, version));
  while (level.length > 2) level = pairUp(level);
  return hashPair(Array.isArray(value) ? Prefix.array : Prefix.dict, level[0], level[1]);
}

function isContainer(value: Gtv | undefined) {
  return Array.isArray(value) || isDict(value);
}

function children(container: Gtv[] | Record<string, Gtv>, version: HashVersion): Gtv[] {
  if (!Array.isArray(container)) return sortedEntries(container).flat();
  // Version 1 lets a lone container stand in for the array around it, so [[1]] hashes as [1].
  const [only] = container;
  return version === 1 && container.length === 1 && isContainer(only) ? children(only, version) : container;
}

/** An odd last hash moves up unchanged. */
function pairUp(level: Uint8Array[]): Uint8Array[] {
  const above: Uint8Array[] = [];
  level.forEach((left, i) => {
    const right = level[i + 1];
    if (i % 2 === 0) above.push(right ? hashPair(Prefix.inner, left, right) : left);
  });
  return above;
}
