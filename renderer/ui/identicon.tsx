const SIDE = 5;

/** FNV-1a, then mixed. Every digit counts, so ids that share their ends still look different. */
function hashOf(id: string): number {
  let hash = 0x811c9dc5;
  for (const digit of id) hash = Math.imul(hash ^ digit.charCodeAt(0), 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) >>> 0;
}

/** An aid to memory, never a proof: a picture can be matched far more easily than an id. */
export function Identicon({ id, size = 36 }: { id: string; size?: number }) {
  const hash = hashOf(id);
  const hue = (hash >>> 16) % 360;
  let cells = '';
  for (let y = 0; y < SIDE; y++) {
    for (let x = 0; x < SIDE; x++) {
      const bit = y * 3 + Math.min(x, SIDE - 1 - x);
      if ((hash >>> (bit + 1)) & 1) cells += `M${x} ${y}h1v1h-1z`;
    }
  }
  return (
    <svg aria-hidden="true" width={size} height={size} viewBox="-2 -2 9 9">
      <rect
        x={-2}
        y={-2}
        width={9}
        height={9}
        rx={2.5}
        style={{ fill: `light-dark(oklch(93% 0.04 ${hue}), oklch(32% 0.05 ${hue}))` }}
      />
      <path d={cells} style={{ fill: `light-dark(oklch(52% 0.13 ${hue}), oklch(80% 0.12 ${hue}))` }} />
    </svg>
  );
}
