import type { Points } from '../../shared/contract/access.ts';

/**
 * A chain stores an account's points as they were at its last operation, and adds those that have
 * recovered only at the next. Nothing recovers until more than one whole period has passed.
 */
export function pointsAt(
  chainTime: number,
  stored: { points: number; lastUpdate: number },
  { max, recoveryMs }: Omit<Points, 'available'>,
): Points {
  const elapsed = chainTime - stored.lastUpdate;
  const recovered = Math.min(stored.points + Math.floor(elapsed / recoveryMs), max);
  return { available: elapsed > recoveryMs ? recovered : stored.points, max, recoveryMs };
}
