import { merkleHash } from '../../main/postchain/merkle.ts';
import { fixedRid } from '../../main/sandbox/chain/definition.ts';
import { fromHex, toHex } from '../../shared/bytes.ts';
import { clientOf } from './sandbox.ts';

export const [PRACTICE, WORKSHOP, HARBOUR] = [1, 2, 4];

/** Harbour issues TRIP, and Practice and Workshop take it from there. */
export const TRIP = toHex(merkleHash(['Travel Token', fromHex(fixedRid(HARBOUR))], 2));
/** Practice's PLAY, which Harbour takes. */
export const PLAY = toHex(merkleHash(['Practice Token', fromHex(fixedRid(PRACTICE))], 2));

/**
 * Where an asset is. `held` is in the hands of users and pools on all chains. `travelling` has left one chain
 * and not reached the next: what a chain keeps for a neighbour, less all that the neighbour has of it.
 */
export async function census(sandbox, assetId) {
  const filter = { balance_filter: [null, [fromHex(assetId)]], page_size: null, page_cursor: null };
  const chains = await Promise.all(
    [PRACTICE, WORKSHOP, HARBOUR].map(async (iid) => {
      const { data } = await clientOf(sandbox, iid).query('ft4.get_balances_filtered', filter);
      return { rid: fixedRid(iid), rows: data };
    }),
  );
  const sum = (rows) => rows.reduce((total, { amount }) => total + amount, 0n);
  const rows = chains.flatMap((chain) => chain.rows);
  const kept = rows.filter(({ account }) => account.type === 'FT4_BLOCKCHAIN');
  const abroad = chains.filter(({ rid }) => kept.some(({ account }) => toHex(account.id) === rid));
  return { held: sum(rows) - sum(kept), travelling: sum(kept) - sum(abroad.flatMap((chain) => chain.rows)) };
}
