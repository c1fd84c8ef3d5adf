// A job gets ready, and gives the `work` in which the app is killed and the `check` for after its next start.
import { expect } from '@playwright/test';
import { publicKeyOf } from '../../../main/postchain/signature.ts';
import { getFingerprint } from '../../../main/relay/ids.ts';
import { toHex } from '../../../shared/bytes.ts';
import { LOCAL_SET } from '../../../shared/contract/relays.ts';
import { until } from './user.ts';

const BACKUP_PASSWORD = 'a password for the backup';

/** One key is added or none, and doing it again mends a try that was cut short. */
function creatingKey(prepare) {
  return async (user) => {
    const before = (await user.heldKeys()).length;
    const { work, again } = await prepare(user);
    return {
      work,
      async check() {
        if ((await user.heldKeys()).length === before) await (again ?? work)();
        expect(await user.heldKeys()).toHaveLength(before + 1);
      },
    };
  };
}

const deriveKey = creatingKey((user) => ({
  work: () => user.call('keys.derive', { phraseId: user.phraseId, kind: 'chromia' }),
}));

const importKey = creatingKey((user) => {
  const hex = toHex(user.random.bytes());
  return { work: () => user.call('keys.importHex', { hex, kind: 'chromia' }) };
});

const makePhrase = creatingKey(async (user) => {
  const { words, asks } = await user.call('keys.beginPhrase');
  return {
    work: () => user.call('keys.finishPhrase', { answers: asks.map((position) => words[position]) }),
    again: () => user.call('keys.importPhrase', { phrase: words.join(' '), chrOnly: false }),
  };
});

/** Sets, changes or removes it. That one of the two opens the wallet is seen when the user comes back. */
function changePassphrase(user) {
  const current = user.passphrase;
  const next = current && user.random.below(3) > 0 ? null : toHex(user.random.bytes()).slice(0, 16);
  user.nextPassphrase = next;
  return {
    async work() {
      await user.call('vault.setPassphrase', { current, next });
      user.passphrase = next;
    },
    check: () => expect([current, next]).toContain(user.passphrase),
  };
}

/** Of two keys and two contacts that the wallet lacks. */
async function restoreBackup(user) {
  user.backup ??= await saveBackup(user);
  const { keys, contacts, path } = user.backup;
  for (const id of keys) {
    await user.call('keys.remove', { id, passphrase: user.passphrase });
    user.keys.delete(id);
  }
  for (const account of contacts) await user.call('contacts.remove', { account });

  async function work() {
    await user.app.answerFileDialogs(path);
    const { file } = await user.call('system.pickFile', { kind: 'backup' });
    await user.call('backup.restore', { file, password: BACKUP_PASSWORD });
  }
  return {
    work,
    async check() {
      const restored = await user.call('contacts.list');
      if (restored.length === 0) await work();
      expect(await user.call('contacts.list')).toMatchObject(contacts);
      expect(await user.heldKeys()).toEqual(expect.arrayContaining(keys));
    },
  };
}

async function saveBackup(user) {
  const { chainRid, passphrase, random } = user;
  const secrets = [random.bytes(), random.bytes()];
  for (const secret of secrets) await user.call('keys.importHex', { hex: toHex(secret), kind: 'chromia' });
  for (const name of ['Ada', 'Ben'])
    await user.call('contacts.save', { chainRid, who: toHex(random.bytes()), name });
  const path = `${user.app.home}.latchkey-backup`;
  await user.app.answerFileDialogs(path);
  await user.call('backup.save', { password: BACKUP_PASSWORD, passphrase });
  const keys = secrets.map((secret) => toHex(publicKeyOf(secret)));
  return { path, keys, contacts: await user.call('contacts.list') };
}

/** The chain is asked for the sum of all payments after every kill. */
async function draftPayment(user, from) {
  const amount = BigInt(1000 + user.random.below(1_000_000));
  const { payee: to, assetId } = user;
  const known = await user.sql('SELECT txRid FROM outbox');
  const request = await user.call('payments.draft', { from: user.accounts[from], to, assetId, amount });
  const signed = async () => (await user.sql('SELECT txRid FROM outbox')).filter((id) => !known.includes(id));
  return { amount, request, signed };
}

function send(from) {
  return async (user) => {
    const { amount, request, signed } = await draftPayment(user, from);
    const approve = await user.read(request);
    let promised: string | undefined;
    return {
      async work() {
        promised = (await approve()).txRid;
        await user.confirmation(promised);
      },
      async check() {
        const [txRid, ...more] = await signed();
        expect(more).toEqual([]);
        if (promised) expect(txRid).toBe(promised);
        if (!txRid) return;
        await user.confirmation(txRid);
        user.paid += amount;
      },
    };
  };
}

/** The wallet signs a proposal, takes in the partner's signature, and sends it. */
async function cosign(user) {
  const { amount, request, signed } = await draftPayment(user, 'joint');
  const approve = await user.propose(request);
  const open = async () => (await user.call('proposals.list')).filter(({ state }) => state !== 'confirmed');
  let isApproved = false;
  return {
    async work() {
      const { id } = await approve();
      isApproved = true;
      await user.complete(id);
    },
    async check() {
      const [[txRid], [proposal]] = [await signed(), await open()];
      if (isApproved) expect(txRid ?? proposal).toBeDefined();
      if (txRid) await user.confirmation(txRid);
      else if (proposal) await user.complete(proposal.id);
      if (txRid ?? proposal) user.paid += amount;
      await expect.poll(open).toEqual([]);
    },
  };
}

/** To the built-in relay, which is killed with the wallet. */
async function broadcast(user) {
  const [set, scope, text] = [LOCAL_SET, 'notes', toHex(user.random.bytes())];
  const batches = () => user.call('relayBroadcasts.list', { set, limit: 1000 });
  const committed = () => until(async () => (await batches()).every(({ stage }) => stage === 'committed'));
  const records = [{ scope, isPublic: false, content: { text } }];
  const approve = await user.read(await user.call('relayRecords.draft', { set, records }));
  let isApproved = false;
  return {
    async work() {
      await approve();
      isApproved = true;
      await committed();
    },
    async check() {
      await committed();
      if (isApproved || (await batches()).length > user.records.length) user.records.unshift(text);
      const page = await user.call('relayRecords.list', {
        set,
        fingerprint: getFingerprint(scope),
        list: 'records',
        before: null,
      });
      const { scopes } = await user.call('relayRecords.scopes', { set });
      expect(scopes[0]?.records ?? 0).toBe(user.records.length);
      expect(page.records.slice(0, 5).map(({ content }) => content.beginning)).toEqual(
        user.records.slice(0, 5),
      );
    },
  };
}

/** Each kind in its variants. The passphrase comes last, since every start with one costs its stretching. */
export const JOBS = {
  'creating a key': [importKey, deriveKey, makePhrase],
  sending: [send('key'), send('evm')],
  'co-signing': [cosign],
  broadcasting: [broadcast],
  'restoring a backup': [restoreBackup],
  'changing the passphrase': [changePassphrase],
};
