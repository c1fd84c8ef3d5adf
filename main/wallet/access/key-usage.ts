import { isOver, type KeyUsage } from '../../../shared/contract/access.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import { tokensOf } from '../../chain.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import type { Store } from '../../store/store.ts';
import { isSupported } from '../../tokens/library.ts';
import { momentAfter } from '../../tokens/rules.ts';
import { readNames } from '../accounts/names.ts';
import type { Chains } from '../chains/chains.ts';
import { readDescriptorStatuses } from './descriptor-status.ts';

/** A rotation changes one descriptor of one account on one chain. This is all that it leaves to the old signers. */
export async function mainKeyUsage(
  { chains, store }: { chains: Chains; store: Store },
  account: AccountRef,
): Promise<KeyUsage> {
  const home = await chains.open(account.chainRid);
  const moment = momentAfter(await home.client.lastBlock());
  const [main, ...others] = await readDescriptorStatuses(tokensOf(home), account.accountId, moment);
  const signers = main?.signers ?? [];
  const staysHere = others.some((each) => !isOver(each) && each.signers.some((id) => signers.includes(id)));

  const nameOf = await readNames(store);
  const asked = (await chains.on()).filter(({ facts }) => isSupported(facts.library));
  async function accountsOn(rid: ChainRid) {
    const tokens = tokensOf(await chains.open(rid));
    return new Set((await Promise.all(signers.map((signer) => tokens.accountsOf(signer)))).flat());
  }
  const answers = await Promise.all(
    asked.map(async (chain) => ({ chain, ids: await accountsOn(chain.rid).catch(ignoreNodeError) })),
  );
  const places = answers.flatMap(({ chain, ids }) =>
    [...(ids ?? [])]
      .filter((id) => staysHere || chain.rid !== account.chainRid || id !== account.accountId)
      .map((id) => ({
        chain: chains.viewOf(chain, chain.network),
        account: { id, name: nameOf({ chainRid: chain.rid, accountId: id }) },
      })),
  );
  return { places, unreached: answers.filter(({ ids }) => !ids).map(({ chain }) => chain.name) };
}
