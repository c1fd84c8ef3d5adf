import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DefaultClient, pubKeyToAddress } from '../../main/relay/index.ts';
import { formatRelaySet } from '../../main/relay/relay-set.ts';
import { writeMessage } from '../../main/wallet/teams/messages.ts';
import { App, emptyKeychain } from '../e2e/support/app.ts';
import { startServer } from '../main/relay/users.ts';
import { written } from '../main/relay/wallet.ts';
import { makeCluster } from '../support/cluster.ts';
import { deliver, filed, looked, mailboxIn, PASSWORD, secretsOf, treasuryTeam } from '../support/teams.ts';
import { temporaryFolder } from '../support/wallet.ts';
import { median, report, timed } from './figures.ts';

const PROPOSALS = 7;
const OLD_PROPOSALS = 1000;
const CARRIERS = ['a folder', 'relays'];

function teamOver(set) {
  const newCarrier = async (admin) => {
    const file = await admin.pick(written('set.json', formatRelaySet(set)), 'relay set');
    return { relays: (await admin.call('relays.import', { file })).id };
  };
  return treasuryTeam({ names: ['Ann', 'Bob'], newCarrier: set && newCarrier });
}

/** The member moves into the built app, which shows Approvals. */
async function windowOf(member) {
  const backup = await member.backUp();
  await member.close();
  const app = new App(temporaryFolder(), { ELECTRON_RUN_AS_NODE: undefined, NODE_COMPILE_CACHE: undefined });
  await app.start();
  onTestFinished(() => app.quit().then(() => emptyKeychain(app.home)));
  await app.call('vault.create', { passphrase: null });
  await app.answerFileDialogs(backup);
  const { file } = await app.call('system.pickFile', { kind: 'backup' });
  await app.call('backup.restore', { file, password: PASSWORD });
  await app.page.reload();
  await app.go('Approvals');
  return app;
}

test.for(CARRIERS)('from a proposal’s commit to a colleague’s window, over %s', async (carrier) => {
  const cluster = carrier === 'relays' ? await makeCluster() : null;
  onTestFinished(() => cluster?.close());
  await cluster?.start();
  const { members, pay } = await teamOver(cluster?.set);
  const [ann] = members;
  const bob = await windowOf(members[1]);
  const shown = (amount) =>
    bob.page.waitForFunction(
      (text) => document.querySelector('main').textContent.includes(text),
      `Send ${amount} PLAY`,
    );

  const [posted, opened] = [[], []];
  for (let turn = 1; turn <= PROPOSALS; turn++) {
    // So that the commits fall at all points between two looks.
    await sleep((1000 * turn) / PROPOSALS);
    const id = await ann.proposeToTeam(await pay(ann, BigInt(turn) * 1_000_000n), { signers: members });
    await ann.sees(id, { team: { isPosted: true } });
    posted.push(await timed(() => shown(turn)));

    const text = await ann.text(await ann.propose(await pay(ann, BigInt(100 + turn) * 1_000_000n), members));
    opened.push(
      await timed(() =>
        bob.call('proposals.open', { source: { text }, offline: false }).then(() => shown(100 + turn)),
      ),
    );
  }
  for (const [name, of] of Object.entries({ median, slowest: (times) => Math.max(...times) })) {
    report({
      ...{ name: `Teams: commit to window, ${carrier}, ${name}`, unit: 'ms', ours: of(posted) },
      ...{ baseline: 'the same, opened as a file', theirs: of(opened), aim: 'within 3,000 ms' },
    });
  }
});

test.for(CARRIERS)('a look at an inbox of 1,000 old proposals, over %s', async (carrier) => {
  const set = carrier === 'relays' ? (await startServer()).set : null;
  const { members, pay, folder, teamId } = await teamOver(set);
  const [ann, bob] = members;
  const file = JSON.parse(await ann.text(await ann.propose(await pay(ann, 1n), members)));
  const { identity, keys } = await secretsOf(ann);
  await ann.close();

  const reads = vi.spyOn(fs.promises, 'readFile');
  syncBuiltinESMExports();
  onTestFinished(() => {
    reads.mockRestore();
    syncBuiltinESMExports();
  });
  const readings = () =>
    reads.mock.calls.filter(([path]) => String(path).endsWith('.message')).length +
    bob.requests.filter(({ body }) => String(body).includes('"path":"records"')).length;
  async function typicalLook() {
    const times = [];
    for (let turn = 0; turn < 21; turn++) times.push(await timed(() => looked(bob)));
    return median(times);
  }
  const empty = await typicalLook();

  const { epoch, key } = keys.at(-1);
  const { signer } = identity;
  const client = new DefaultClient({ signer });
  await bob.restart(async () => {
    for (let day = 1; day <= OLD_PROPOSALS; day++) {
      file.transaction.operations[0].args[1] = String(Date.now() - (day + 1) * 86_400_000);
      const request = JSON.stringify({ ...file, txRid: undefined });
      const post = {
        type: 'proposal',
        request,
        words: { title: `${day}`, note: '', payees: [] },
        stance: null,
        choice: null,
      };
      const data = await writeMessage({ kind: 'post', team: teamId, epoch }, post, {
        signer,
        key,
        random: randomBytes,
      });
      if (!set) deliver(folder, filed(mailboxIn(folder, identity.key), data));
      else
        await client.broadcastTx({}, pubKeyToAddress(signer.publicKey), set, () => {}, {
          fingerprint: 'team',
          data,
        });
    }
  });
  const before = readings();
  const first = await timed(() => looked(bob));
  const read = readings();
  expect(read).toBeGreaterThan(before);
  expect((await bob.call('teams.list'))[0]).toMatchObject({ trouble: null, refused: [] });
  await bob.restart();
  const full = await typicalLook();

  const name = `Teams: a look at 1,000 old proposals, ${carrier}`;
  report({ name, unit: 'ms', ours: full, baseline: 'a new team', theirs: empty });
  report({ name, unit: 'ms', ours: full, baseline: 'their first reading', theirs: first });
  report({
    ...{
      name: `Teams: read again in 21 looks after a restart, ${carrier}`,
      unit: set ? 'pages' : 'files',
      ours: readings() - read,
    },
    ...{ baseline: 'their first reading', theirs: read - before, aim: '0' },
  });
});
