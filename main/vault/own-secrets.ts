import { keccak_256 } from '@noble/hashes/sha3.js';
import { etc, Point } from '@noble/secp256k1';
import { type SignerId, signerKind } from '../../shared/ids.ts';
import { inSlices } from '../async/in-slices.ts';
import { signerIdOf } from './derivation.ts';

const { p: P, n: ORDER } = Point.CURVE();
const KEY_BITS = 256;
const LOW_BITS = 2n ** 256n - 1n;
const WRAP = 2n ** 256n - P;

/** Null is the point at infinity. */
type Affine = { x: bigint; y: bigint } | null;

/** A private key and an account id look the same, and one pasted for the other must not reach a node. */
export function isOneOfOwnSecrets(bytes: Uint8Array, held: ReadonlySet<SignerId>): boolean {
  try {
    return held.has(signerIdOf(bytes, 'chromia')) || held.has(signerIdOf(bytes, 'evm'));
  } catch {
    return false;
  }
}

/**
 * The same for all the ids of a sheet, each of 64 hex digits. Their public keys are worked out together, which is
 * many times quicker than one by one. It takes no care over timing, so nothing that signs may use its arithmetic.
 */
export async function ownSecretsAmong(ids: string[], held: ReadonlySet<SignerId>): Promise<string[]> {
  const all = await inSlices(ids, (slice) => slice.map((id) => ({ id, key: BigInt(`0x${id}`) })));
  const candidates = all.filter(({ key }) => key > 0n && key < ORDER);
  const points = await publicPointsOf(candidates.map(({ key }) => key));
  const signers = new Set<string>([...held].map((id) => id.toLowerCase()));
  const hasAddresses = [...held].some((id) => signerKind(id) === 'evm');

  function isHeld(point: Affine | undefined): boolean {
    if (!point) return false;
    const x = point.x.toString(16).padStart(64, '0');
    if (signers.has(`0${2n + (point.y & 1n)}${x}`)) return true;
    if (!hasAddresses) return false;
    const whole = Buffer.from(x + point.y.toString(16).padStart(64, '0'), 'hex');
    return signers.has(Buffer.from(keccak_256(whole)).toString('hex', 12));
  }
  return inSlices([...candidates.entries()], (slice) =>
    slice.flatMap(([i, { id }]) => (isHeld(points[i]) ? id : [])),
  );
}

/**
 * Reads the keys as numbers of a few bits a digit. For each place, every key's sum takes in that digit's multiple
 * of the place's power of the generator. A key below the order never adds a point to itself or to its opposite.
 */
async function publicPointsOf(keys: bigint[]): Promise<Affine[]> {
  // The table of a place then takes an eighth of the additions.
  const bits = Math.max(1, Math.round(Math.log2(keys.length)) - 3);
  const sums = keys.map((key): { key: bigint; point: Affine } => ({ key, point: null }));
  let power = Point.BASE;
  for (let place = 0; place < KEY_BITS && keys.length > 0; place += bits) {
    const multiples: Affine[] = [null];
    for (let bit = 0; bit < bits; bit++, power = power.double()) {
      const step = power.toAffine();
      multiples.push(...(await inSlices(multiples, (slice) => addAll(slice.map((point) => [point, step])))));
    }
    const shift = BigInt(place);
    const multipleFor = (key: bigint) => multiples[Number(BigInt.asUintN(bits, key >> shift))] ?? null;
    await inSlices(sums, (slice) => {
      const added = addAll(slice.map(({ key, point }) => [point, multipleFor(key)]));
      for (const [i, sum] of slice.entries()) sum.point = added[i] ?? null;
      return [];
    });
  }
  return sums.map(({ point }) => point);
}

/** Each slope takes a division, which costs hundreds of products. By Montgomery's trick they all share one. */
function addAll(pairs: [Affine, Affine][]): Affine[] {
  let product = 1n;
  const steps = pairs.map(([a, b]) => {
    const step = { a, b, before: product, run: a && b ? P + b.x - a.x : 1n };
    product = mod(product * step.run);
    return step;
  });
  let inverse = etc.invert(product, P);
  return steps
    .reverse()
    .map(({ a, b, before, run }) => {
      if (!a || !b) return a ?? b;
      const slope = mod((P + b.y - a.y) * mod(before * inverse));
      inverse = mod(inverse * run);
      const x = mod(slope * slope + (P - a.x) + (P - b.x));
      return { x, y: mod(slope * (P + a.x - x) + (P - a.y)) };
    })
    .reverse();
}

/** `value % P`, and quicker: P lies just below 2^256, so the upper bits fold into the lower. */
function mod(value: bigint): bigint {
  const once = (value & LOW_BITS) + (value >> 256n) * WRAP;
  const twice = (once & LOW_BITS) + (once >> 256n) * WRAP;
  return twice < P ? twice : twice % P;
}
