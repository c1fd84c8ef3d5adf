import { hash } from 'node:crypto';
import { LatchkeyError } from '../../shared/errors.ts';
import { Writer } from './gtv/encode.ts';
import { type Gtv, type GtvInput, isDict, sortedEntries, toGtv } from './gtv/value.ts';

/** A chain's configuration decides the version. It is never guessed, nor taken from a requester. */
export type HashVersion = 1 | 2;

/** The first byte of what is hashed, by the kind of tree node. */
export const Prefix = { inner: 0x00, leaf: 0x01, array: 0x07, dict: 0x08 } as const;

/** A hash as 32 characters, one a byte. Making a buffer for each would take longer than the hashing. */
type Digest = string;

const ABSENT: Digest = '\0'.repeat(32);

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
  return toBytes(hashOf(toGtv(value), toHashVersion(version), new Map()));
}

export function hashPair(prefix: number, left: Uint8Array, right: Uint8Array): Uint8Array {
  return toBytes(hashOfNode(prefix, toDigest(left), toDigest(right)));
}

/** `met` holds the hashes of the texts and bytes so far, since rows repeat their keys, and operations their ids. */
function hashOf(value: Gtv, version: HashVersion, met: Map<string | Uint8Array, Digest>): Digest {
  if (typeof value === 'string' || value instanceof Uint8Array) {
    const digest = met.get(value) ?? hashOfLeaf(value);
    met.set(value, digest);
    return digest;
  }
  if (!isContainer(value)) return hashOfLeaf(value);
  let level = children(value, version).map((child) => hashOf(child, version, met));
  while (level.length > 2) level = pairUp(level);
  return hashOfNode(Array.isArray(value) ? Prefix.array : Prefix.dict, level[0], level[1]);
}

function hashOfLeaf(value: Gtv): Digest {
  const leaf = new Writer();
  leaf.value(value);
  leaf.byte(Prefix.leaf);
  return hash('sha256', leaf.written(), 'binary');
}

function hashOfNode(prefix: number, left = ABSENT, right = ABSENT): Digest {
  return hash('sha256', Buffer.from(String.fromCharCode(prefix) + left + right, 'binary'), 'binary');
}

function toDigest(bytes: Uint8Array): Digest {
  return Buffer.from(bytes).toString('binary');
}

function toBytes(digest: Digest): Uint8Array {
  return new Uint8Array(Buffer.from(digest, 'binary'));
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
function pairUp(level: Digest[]): Digest[] {
  const above: Digest[] = [];
  level.forEach((left, i) => {
    const right = level[i + 1];
    if (i % 2 === 0) above.push(right ? hashOfNode(Prefix.inner, left, right) : left);
  });
  return above;
}
