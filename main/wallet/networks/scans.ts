import type { Scan } from '../../../shared/contract/catalogue.ts';
import { toFailure } from '../../../shared/errors.ts';
import type { SignerId } from '../../../shared/ids.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { detectLibrary, isSupported, openTokens } from '../../tokens/library.ts';
import type { Calls } from '../calls.ts';
import { NetworkError } from '../chains/errors.ts';
import type { NetworkDependencies } from './dependencies.ts';
import { offeredChains } from './offered.ts';

const CHAINS_AT_ONCE = 6;

/** Each network's last scan lives in memory, and goes on while the user looks elsewhere. */
export function scanCalls({ chains, store, announce }: NetworkDependencies): Calls<'scans'> {
  const scans = new Map<string, { scan: Scan; stop: AbortController }>();

  return {
    async 'scans.start'({ id }) {
      const keys = (await store.keys.list()).map((key) => key.id);
      if (keys.length === 0) throw new NetworkError('This wallet has no key whose accounts could be found.');
      const network = await chains.networkThatIsOn(id);
      const kept = await chains.clients.to(network);
      const settings = await chains.clients.settingsOf(network);
      const waiting = (await offeredChains(kept)).filter(({ running }) => running);

      scans.get(id)?.stop.abort();
      const stop = new AbortController();
      const scan: Scan = { state: 'running', total: waiting.length, asked: 0, found: [], unreached: [] };
      scans.set(id, { scan, stop });
      // A large network has chains that are dead for good, and those are not worth a second attempt.
      const failover = { ...network.failover, attemptsPerEndpoint: 1 };
      const connection = chains.clients.connect({ ...settings, failover }, ...kept.signals, stop.signal);
      const isStopped = () => connection.signals.some(({ aborted }) => aborted);

      const work = async () => {
        for (let chain = waiting.shift(); chain && !isStopped(); chain = waiting.shift()) {
          const { rid } = chain;
          const outcome = await countAccounts(connection.client(rid), keys).catch(toFailure);
          if (isStopped()) return;
          if (typeof outcome !== 'number') scan.unreached.push({ rid, failure: outcome });
          else if (outcome > 0) scan.found.push({ rid, accounts: outcome });
          scan.asked++;
          announce('scans');
        }
      };
      announce('scans');
      void Promise.all(Array.from({ length: CHAINS_AT_ONCE }, work)).then(() => {
        scan.state = scan.asked === scan.total ? 'done' : 'stopped';
        announce('scans');
      });
    },

    'scans.stop': ({ id }) => scans.get(id)?.stop.abort(),
    'scans.get': ({ id }) => scans.get(id)?.scan ?? null,
  };
}

async function countAccounts(client: ChainClient, keys: SignerId[]): Promise<number> {
  const library = await detectLibrary(client);
  if (!isSupported(library)) return 0;
  const tokens = openTokens(client, library);
  return new Set((await Promise.all(keys.map((key) => tokens.accountsOf(key)))).flat()).size;
}
