import type { NodeView } from '../../../shared/contract/catalogue.ts';
import type { ChainClient } from '../../postchain/client.ts';
import type { NodeHealth } from '../../postchain/nodes/health.ts';
import { plainHttpWarning } from '../../postchain/nodes/url.ts';
import type { Calls } from '../calls.ts';
import { NetworkError } from '../chains/errors.ts';
import type { NetworkDependencies } from './dependencies.ts';

/** A node that hangs must not hide the others until its time runs out. */
const LONGEST_WAIT_MS = 1000;

export function healthCalls({ chains, host }: NetworkDependencies): Calls<'nodes'> {
  const checks = new WeakMap<ChainClient, Promise<unknown>>();

  return {
    async 'nodes.health'({ id, chainRid }) {
      const connection = await chains.clients.to(await chains.networkThatIsOn(id));
      const client = chainRid ? connection.client(chainRid) : connection.systemNodes;
      if (!client) throw new NetworkError('This network has no directory, and so no system nodes.');
      const check = checks.get(client) ?? client.checkHealth().finally(() => checks.delete(client));
      checks.set(client, check);
      await Promise.race([check, host.clock.sleep(LONGEST_WAIT_MS)]);
      return (await client.health()).map(toView);
    },
  };
}

function toView(health: NodeHealth): NodeView {
  const { url, state, height = null, delay = null } = health;
  const failure = health.state === 'down' ? health.failure : null;
  return { url, state, height, delay, failure, warning: plainHttpWarning(url) ?? null };
}
