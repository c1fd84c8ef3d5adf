import { hash } from 'node:crypto';

const LEAF = Uint8Array.of(0);
const INNER = Uint8Array.of(1);

/** An item's place in a tree, and the hashes beside its way up to the root. */
export interface MerklePath {
  index: number;
  total: number;
  aunts: Uint8Array[];
}

export function sha256(...parts: Uint8Array[]): Uint8Array {
  return hash('sha256', Buffer.concat(parts), 'buffer');
}

/** CometBFT's tree, which is that of RFC 6962. */
export function merkleRoot(items: Uint8Array[]): Uint8Array {
  const [first] = items;
  if (items.length < 2) return first ? sha256(LEAF, first) : sha256();
  const split = splitOf(items.length);
  return sha256(INNER, merkleRoot(items.slice(0, split)), merkleRoot(items.slice(split)));
}

/** The root, and each item's aunts from its leaf upward. */
export function merkleTree(items: Uint8Array[]): { root: Uint8Array; aunts: Uint8Array[][] } {
  if (items.length < 2) return { root: merkleRoot(items), aunts: items.map(() => []) };
  const split = splitOf(items.length);
  const [left, right] = [merkleTree(items.slice(0, split)), merkleTree(items.slice(split))];
  for (const aunts of left.aunts) aunts.push(right.root);
  for (const aunts of right.aunts) aunts.push(left.root);
  return { root: sha256(INNER, left.root, right.root), aunts: left.aunts.concat(right.aunts) };
}

export function isInTree(item: Uint8Array, path: MerklePath, root: Uint8Array): boolean {
  const reached = path.index < path.total && rootAbove(item, path);
  return reached ? Buffer.compare(reached, root) === 0 : false;
}

/** Nothing if the path is too long or too short for its place. */
function rootAbove(item: Uint8Array, { index, total, aunts }: MerklePath): Uint8Array | undefined {
  const aunt = aunts.at(-1);
  if (total === 1) return aunt ? undefined : sha256(LEAF, item);
  if (aunt?.length !== 32) return undefined;
  const split = splitOf(total);
  const place = index < split ? { index, total: split } : { index: index - split, total: total - split };
  const below = rootAbove(item, { ...place, aunts: aunts.slice(0, -1) });
  return below && (index < split ? sha256(INNER, below, aunt) : sha256(INNER, aunt, below));
}

/** The largest power of two below the count. */
function splitOf(count: number): number {
  let split = 1;
  while (2 * split < count) split *= 2;
  return split;
}
