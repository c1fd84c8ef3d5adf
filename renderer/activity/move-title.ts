import { formatBalance } from '../../shared/assets.ts';
import type { Move } from '../../shared/contract/activity.ts';
import { shortId } from '../../shared/ids.ts';

export const staysOnChain = ({ departure, arrival }: Move) => departure.chainRid === arrival.chainRid;
export const staysInAccount = ({ departure, arrival }: Move) =>
  departure.movement.account.id === arrival.movement.account.id;

/** Each end names the other's chain. */
export const chainsOf = ({ departure, arrival }: Move) =>
  [arrival, departure].map(({ movement }) => movement.otherChain?.name ?? 'another chain');

/** It names what changes: the chain, the account, or both. */
export function moveTitle(move: Move): string {
  const chains = chainsOf(move);
  const [from, to] = [move.departure, move.arrival].map(({ movement: { account } }, end) =>
    [!staysInAccount(move) && (account.name ?? shortId(account.id)), !staysOnChain(move) && chains[end]]
      .filter(Boolean)
      .join(' on '),
  );
  return `Moved ${formatBalance(move.departure.movement)} from ${from} to ${to}`;
}
