import type { KeyUsage } from '../../../shared/contract/access.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { tokensOf } from '../../chain.ts';
import type { Store } from '../../store/store.ts';
import { isSupported } from '../../tokens/library.ts';
import { momentAfter } from '../../tokens/rules.ts';
import { readNames } from '../accounts/names.ts';
import type { Chains } from '../chains/chains.ts';
import { isOver, readDescriptorStatuses } from './descriptor-status.ts';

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
  const reach: KeyUsage = { places: [], unreached: [] };
  const asked = (await chains.on()).filter(({ facts }) => isSupported(facts.library));
  const answers = await Promise.allSettled(
    asked.map(async ({ rid }) => {
      const tokens = tokensOf(await chains.open(rid));
      return new Set((await Promise.all(signers.map((signer) => tokens.accountsOf(signer)))).flat());
    }),
  );
  for (const [i, { rid: chainRid, name }] of asked.entries()) {
    const answer = answers[i];
    if (answer?.status !== 'fulfilled') {
      if (!(answer?.reason instanceof LatchkeyError)) throw answer?.reason;
      reach.unreached.push(name);
      continue;
    }
    const chain = await chains.view(chainRid);
    for (const id of answer.value) {
      if (staysHere || chainRid !== account.chainRid || id !== account.accountId)
        reach.places.push({ chain, account: { id, name: nameOf({ chainRid, accountId: id }) } });
    }
  }
  return reach;
}
