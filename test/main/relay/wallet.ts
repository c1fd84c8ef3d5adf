import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { getFingerprint } from '../../../main/relay/index.ts';
import { formatRelaySet } from '../../../main/relay/relay-set.ts';
import { LOCAL_SET } from '../../../shared/contract/relays.ts';
import { ABANDON } from '../../support/phrases.ts';
import { startWallet, temporaryFolder } from '../../support/wallet.ts';

export const text = (scope, text, isPublic = false) => ({ scope, isPublic, content: { text } });

export function written(name, content) {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** A wallet with the well-known phrase, and the steps of the Relays screen on one set: this one, or its own. */
export async function relayWallet(relaySet = undefined, { passphrase = null, phrase = ABANDON } = {}) {
  const wallet = await startWallet();
  await wallet.call('vault.create', { passphrase });
  if (phrase) await wallet.call('keys.importPhrase', { phrase, chrOnly: false });
  const importSet = async (given) => {
    const file = await wallet.pick(written('set.json', formatRelaySet(given)), 'relay set');
    return (await wallet.call('relays.import', { file })).id;
  };
  const set = relaySet ? await importSet(relaySet) : LOCAL_SET;

  const steps = {
    set,
    importSet,
    draftBatch: (...records) => wallet.call('relayRecords.draft', { set, records }),
    async comesTo(id, stage) {
      await expect.poll(() => wallet.call('relayBroadcasts.get', { id })).toMatchObject({ stage });
      return wallet.call('relayBroadcasts.get', { id });
    },
    commit: async (request) => steps.comesTo((await wallet.approve(await request)).id, 'committed'),
    scopes: async () => (await wallet.call('relayRecords.scopes', { set })).scopes,
    page: (scope, before = null, list = 'records') =>
      wallet.call('relayRecords.list', { set, fingerprint: getFingerprint(scope), list, before }),
    texts: async (scope) => (await steps.page(scope)).records.map(({ content }) => content.beginning),
    async draftRemoval(scope, index = 0) {
      const { position } = (await steps.page(scope)).records[index];
      return wallet.call('relayRecords.draftRemoval', { set, fingerprint: getFingerprint(scope), position });
    },
  };
  return Object.assign(wallet, steps);
}
