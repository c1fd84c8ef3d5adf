import { join } from 'node:path';
import type { RelaySet } from '../../../shared/relays.ts';
import type { Fetch } from '../../postchain/settings.ts';
import { Database } from '../../relay/server/database.ts';
import { answerRpc } from '../../relay/server/json-rpc.ts';
import { SingleValidatorChain } from '../../relay/server/single-validator-chain.ts';
import type { Host } from '../host.ts';

export interface EmbeddedRelay {
  set: RelaySet;
  fetch: Fetch;
  close(): void;
}

/** A relay in this process, which opens no port. */
export function openEmbeddedRelay({ about, clock, random, report }: Host, name: string): EmbeddedRelay {
  const db = new Database(join(about.dataFolder, 'relay', 'relay.db'));
  try {
    const chain = new SingleValidatorChain(db, { now: clock.now, random, report });
    const relays = [{ name: 'Built-in relay', url: 'embedded:', ...chain.validator }];
    return {
      set: { name, chainId: chain.chainId, relays },
      fetch: async (_, { body }) => new Response(await answerRpc(chain, String(body))),
      close: () => db.close(),
    };
  } catch (error) {
    db.close();
    throw error;
  }
}
