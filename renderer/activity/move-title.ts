import { formatBalance } from '../../shared/assets.ts';
import type { Move } from '../../shared/contract/activity.ts';

/** Each end names the other's chain. */
export const chainsOf = ({ departure, arrival }: Move) =>
  [arrival, departure].map(({ movement }) => movement.otherChain?.name ?? 'another chain');

export function moveTitle(move: Move): string {
  const [source, target] = chainsOf(move);
  return `Moved ${formatBalance(move.departure.movement)} from ${source} to ${target}`;
}
