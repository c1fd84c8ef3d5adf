import type { Actor, Movement } from '../../../shared/contract/activity.ts';
import { type ChainRid, shortId } from '../../../shared/ids.ts';
import { systemLine, TRANSFERRED } from '../../review/history-lines.ts';
import { findOperation, unaskedChain } from '../../review/known-operations.ts';
import type { HistoryLine } from '../../review/operation.ts';
import type { Store } from '../../store/store.ts';
import type { LedgerEntry } from '../../store/tables/history.ts';
import { readNames } from '../accounts/names.ts';
import { SANDBOX } from '../chains/presets.ts';

export type MovementOf = (entry: LedgerEntry, actor?: Actor | null) => Movement;

export function historyLineOf(entry: LedgerEntry): HistoryLine {
  return (
    systemLine(entry) ?? findOperation(entry.operation, unaskedChain(entry.chainRid))?.history ?? TRANSFERRED
  );
}

/** Puts entries into words, the same for Activity, the exports and the statement. */
export async function movementReader(store: Store): Promise<MovementOf> {
  const [nameOf, known] = await Promise.all([readNames(store), store.chains.list()]);
  const chainOf = (rid: ChainRid) => known.find((chain) => chain.rid === rid);
  return (entry, actor = null) => {
    const { chainRid, accountId, counterparty, otherChain = null, payeeName } = entry;
    const party = counterparty && {
      id: counterparty,
      name: nameOf({ chainRid: otherChain ?? chainRid, accountId: counterparty }) ?? payeeName,
    };
    const partyChain = otherChain && { id: otherChain, name: chainOf(otherChain)?.name ?? null };
    const where = partyChain ? ` on ${partyChain.name ?? `chain ${shortId(partyChain.id)}`}` : '';
    const line = historyLineOf(entry);
    const isPool = counterparty === entry.heldBy;
    return {
      ...entry,
      title: line.title({
        direction: entry.direction,
        party: party && !isPool ? `${party.name ?? shortId(party.id)}${where}` : null,
        isSandbox: chainOf(chainRid)?.networkId === SANDBOX,
      }),
      actor,
      noParty: line.noParty,
      account: { id: accountId, name: nameOf(entry) },
      counterparty: party,
      otherChain: partyChain,
    };
  };
}
