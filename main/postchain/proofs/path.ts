import * as z from 'zod/mini';
import { equalBytes } from '../../../shared/bytes.ts';
import type { Gtv } from '../gtv/value.ts';
import { hashPair, merkleHash, Prefix } from '../merkle.ts';
import { anyGtv, bytes } from '../shapes.ts';
import { InvalidProofError } from './errors.ts';

const NO_POSITION = -10;

// The nodes of a proof's tree, each after its type code.
const sibling = z.tuple([z.literal(100), bytes.check(z.refine(({ length }) => length === 32))]);
const leaf = z.tuple([z.literal(101), z.int(), bytes]);
const fork = z.tuple([z.literal(102), anyGtv, anyGtv]);
const top = z.tuple([z.literal(103), z.int(), z.literal(NO_POSITION), anyGtv, anyGtv]);

type Side = 'left' | 'right';

/** The Merkle root of a block, if the tree is the path to that transaction hash at that index. */
export function rootOfPath(tree: Gtv, index: number, transactionHash: Uint8Array): Uint8Array {
  const join = (prefix: number, left: Gtv, right: Gtv, [side, ...below]: Side[]): Uint8Array => {
    const [own, other] = side === 'left' ? [left, right] : [right, left];
    const [found, given] = [descend(own, below), read(sibling, other)[1]];
    return side === 'left' ? hashPair(prefix, found, given) : hashPair(prefix, given, found);
  };
  const descend = (node: Gtv, sides: Side[]): Uint8Array => {
    if (sides.length > 0) {
      const [, left, right] = read(fork, node);
      return join(Prefix.inner, left, right, sides);
    }
    const [, position, value] = read(leaf, node);
    if (position !== index || !equalBytes(value, transactionHash)) {
      throw new InvalidProofError('its path leads to another transaction');
    }
    // Bytes hash alike in both versions.
    return merkleHash(value, 2);
  };

  const [, size, , left, right] = read(top, tree);
  const standsAlone = sibling.safeParse(right).data?.[1].every((byte) => byte === 0) ?? false;
  if (index < 0 || index >= size || standsAlone !== (size === 1)) throw malformedPath();
  return join(Prefix.array, left, right, sidesTo(index, size));
}

/** The turns from the top of the tree down to one of so many leaves. */
function sidesTo(index: number, size: number): Side[] {
  const side = index % 2 === 0 ? 'left' : 'right';
  if (size <= 2) return [side];
  const above = sidesTo(Math.floor(index / 2), Math.ceil(size / 2));
  // An odd last hash moves up unchanged.
  return side === 'left' && index === size - 1 ? above : [...above, side];
}

function read<T>(shape: z.ZodMiniType<T>, node: Gtv): T {
  const parsed = shape.safeParse(node);
  if (parsed.success) return parsed.data;
  throw malformedPath();
}

function malformedPath(): InvalidProofError {
  return new InvalidProofError("its path does not fit the transaction's place in the block");
}
