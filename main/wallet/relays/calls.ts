import type { Input } from '../../../shared/contract/index.ts';
import { type Files, saveAs } from '../../io/files.ts';
import { MAX_BATCH_BYTES } from '../../relay/batch.ts';
import { healthOf } from '../../relay/client/health.ts';
import { MAX_FILE_BYTES } from '../../relay/files.ts';
import { chainIdOfReceipt, checkReceipt } from '../../relay/receipt.ts';
import { parseRelaySet } from '../../relay/relay-set.ts';
import { textOf } from '../../relay/sealed.ts';
import type { Approvals } from '../../signing/approvals.ts';
import type { Store } from '../../store/store.ts';
import type { Announce, Calls } from '../calls.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import { listOwners, masterInUse, masterWith } from './owners.ts';
import { readPage, readRecord, readScopes } from './reading.ts';
import { RecordError, type Relays } from './relays.ts';
import { RelaySetError } from './sets.ts';

interface Dependencies {
  host: Host;
  store: Store;
  announce: Announce;
  keyStore: KeyStore;
  approvals: Approvals;
  relays: Relays;
  files: Files;
}

export function relayCalls(deps: Dependencies): Calls<'relays' | 'relayRecords' | 'relayBroadcasts'> {
  const { relays, approvals, store, keyStore, files, host, announce } = deps;
  const { sets, outbox } = relays;

  async function useOwner(id: string): Promise<void> {
    await masterWith(deps, id);
    await store.preferences.set({ relayOwner: id });
    announce('keys', 'relayRecords');
  }

  async function open({ set, fingerprint, position }: Input<'relayRecords.save'>) {
    return (await readRecord(await sets.link(set), await masterInUse(deps), fingerprint, position)).opened;
  }

  return {
    'relays.list': () => sets.views(),

    'relays.chosen': async () => (await store.preferences.all()).relaySet ?? null,

    async 'relays.choose'({ set }) {
      await store.preferences.set({ relaySet: set });
      announce('relays');
    },

    async 'relays.import'({ file }) {
      const set = parseRelaySet(await files.read(file, MAX_FILE_BYTES));
      await sets.import(set);
      await store.preferences.set({ relaySet: set.chainId });
      // What is under way goes on at the addresses that the set has now.
      await outbox.pause(set.chainId);
      await outbox.poller.wakeAll();
      announce('relays', 'relayRecords');
      return { id: set.chainId };
    },

    async 'relays.forget'({ set }) {
      if (!(await store.relaySets.list()).some(({ chainId }) => chainId === set)) {
        throw new RelaySetError('Only an imported relay set can be forgotten.');
      }
      const team = (await store.teams.list()).find(({ carrier }) => 'set' in carrier && carrier.set === set);
      if (team) throw new RelaySetError(`The team ${team.name} uses these relays. Leave it first.`);
      await outbox.pause(set);
      await store.relaySets.remove(set);
      announce('relays');
    },

    'relays.health': async ({ set }) => healthOf(await sets.link(set)),
    'relays.owners': () => listOwners(deps),
    'relays.useOwner': ({ id }) => useOwner(id),
    'relays.makeOwner': async () => useOwner(await keyStore.change((vault) => vault.createMasterKey())),

    'relayRecords.scopes': async ({ set }) => readScopes(await sets.link(set), await masterInUse(deps)),

    'relayRecords.list': async ({ set, ...page }) =>
      readPage(await sets.link(set), await masterInUse(deps), page),

    async 'relayRecords.text'(record) {
      const text = textOf((await open(record)).data);
      if (text === undefined) throw new RecordError('That record is not text. Save it as a file.');
      return text;
    },

    async 'relayRecords.save'(record) {
      const opened = await open(record);
      const fallback = textOf(opened.data) === undefined ? 'record.bin' : 'record.txt';
      // A title may have come from a paired app, and must not choose the folder.
      return saveAs(host, opened.title?.replace(/^\.+|[/\\:\p{C}]/gu, '_') || fallback, opened.data);
    },

    async 'relayRecords.draft'({ set, records: given }) {
      const read = given.map(async ({ content, ...record }) =>
        'text' in content
          ? { ...record, title: null, data: Buffer.from(content.text) }
          : {
              ...record,
              title: files.nameOf(content.file),
              data: await files.read(content.file, MAX_BATCH_BYTES),
            },
      );
      return approvals.ask(await relays.prepareWrite(set, await Promise.all(read)));
    },

    'relayRecords.draftRemoval': async ({ set, fingerprint, position }) =>
      approvals.ask(await relays.prepareRemoval(set, fingerprint, position)),

    'relayBroadcasts.list': async ({ set, limit }) =>
      (await store.broadcasts.list(set, limit)).map((stored) => outbox.current(stored)),

    async 'relayBroadcasts.get'({ id }) {
      const stored = await store.broadcasts.view(id);
      return stored ? outbox.current(stored) : null;
    },

    'relayBroadcasts.draftAgain': async ({ id }) => approvals.ask(await relays.prepareAgain(id)),

    async 'relayBroadcasts.saveReceipt'({ id }) {
      const { receipt, height } = (await store.broadcasts.get(id)) ?? {};
      if (!receipt) throw new RecordError('Only a stored batch has a receipt.');
      return saveAs(host, `Relay receipt, block ${height}.json`, receipt);
    },

    async 'relayBroadcasts.checkReceipt'({ file }) {
      const receipt = await files.read(file, MAX_FILE_BYTES);
      const set = await sets.withChainId(chainIdOfReceipt(receipt));
      if (!set)
        throw new RelaySetError(
          'This receipt is of a relay set that this wallet lacks. Import that set first.',
        );
      const { address, kind, transactions, chainIds, height, time, signers } = checkReceipt(receipt, set);
      return {
        setName: set.name,
        address,
        kind,
        records: transactions.length,
        chainIds,
        height,
        time,
        signers,
      };
    },
  };
}
