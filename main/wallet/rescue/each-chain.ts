import type { ChainView } from '../../../shared/contract/networks.ts';
import { unlessAborted } from '../../async/unless-aborted.ts';
import type { Chain } from '../../chain.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import { isSupported } from '../../tokens/library.ts';
import type { Chains } from '../chains/chains.ts';
import { RescueError } from './orders.ts';

/** A thief may be racing, so a chain that hangs does not keep the others waiting for longer. */
export const PATIENCE_MS = 20_000;

/** Asks every chain that can hold accounts, all at once. */
export async function askEachChain<Item>(
  chains: Chains,
  ask: (chain: Chain, view: ChainView) => Promise<Item[]>,
) {
  const asked = (await chains.on()).filter(({ facts }) => isSupported(facts.library));
  const views = asked.map((chain) => chains.viewOf(chain, chain.network)).filter(({ hasBlock }) => hasBlock);
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const answers = await Promise.all(
    views.map((view) => {
      const asking = chains.open(view.rid).then((chain) => ask(chain, view));
      return unlessAborted(asking, signal, () => new RescueError('No answer in time.')).catch(
        ignoreNodeError,
      );
    }),
  );
  return { items: answers.flatMap((each) => each ?? []), unreached: views.filter((_, i) => !answers[i]) };
}
