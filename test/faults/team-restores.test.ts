import { spawn } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { DAY } from '../support/cosigners.ts';
import { asMember, looked, ownCopyOf, sync, treasuryTeam } from '../support/teams.ts';
import { startWallet, temporaryFolder } from '../support/wallet.ts';
import { rotatingSeed, rounds } from './form.ts';

const MILLION = 1_000_000n;
/** Signing last and sending has at least so many moments. */
const MOMENTS = 14;
const posted = (wallet, id) => wallet.sees(id, { team: { isPosted: true } });

/** Gives the moment at which it was killed, or nothing if it came to its end first. */
async function signAndDie(wallet, id, fatal) {
  const { dataFolder, keychain, clock } = wallet;
  const job = JSON.stringify({
    dataFolder,
    keychain: [...keychain.items],
    id,
    fatal,
    ahead: clock.now() - Date.now(),
  });
  const child = spawn(process.execPath, [join(import.meta.dirname, 'last-signer.ts'), job]);
  const [moment, errors] = await Promise.all([text(child.stdout), text(child.stderr)]);
  expect(errors).not.toMatch(/Error/);
  return moment;
}

/** Does all that the window offers to get it paid. Only a foreseen refusal may stop it. */
async function insist(wallet, id) {
  await looked(wallet);
  const refused = (error) =>
    expect(error.name).toMatch(/^(Variant|Proposal|Spent|Conflict|WrongSigners|PayoutRefused)/);
  await wallet.call('proposals.sign', { id }).then(wallet.approve).catch(refused);
  await wallet.call('proposals.send', { id }).catch(refused);
}

async function setUp() {
  const team = await treasuryTeam();
  const [ann, ...colleagues] = team.members;
  // Given both signatures, a wallet takes the variant of the lower key. So Ann first gets only the other.
  const [preferred, other] = colleagues.sort((a, b) => (a.key < b.key ? -1 : 1));
  const apart = await ownCopyOf(team.folder, preferred);

  async function bothSign(id) {
    await posted(ann, id);
    sync(team.folder, apart);
    const requests = await Promise.all(colleagues.map((each) => each.review(id)));
    await Promise.all(colleagues.map((each, i) => each.approve(requests[i])));
    await posted(preferred, id);
    await ann.sees(id, { canSign: true });
  }
  /** The whole data folder and the keychain, as a system's backup has them. */
  function copyOf({ dataFolder, keychain }) {
    const copy = { dataFolder: temporaryFolder(), keychain: keychain.restarted(), clock: team.clock };
    cpSync(dataFolder, copy.dataFolder, { recursive: true });
    return async () => asMember(await startWallet(copy), 'Ann');
  }
  return { ...team, ann, preferred, other, apart, bothSign, copyOf };
}

test('both colleagues sign at once, and the proposer is killed at each step and restored: the payees are paid once', {
  timeout: 1_800_000,
}, async () => {
  const { ann, preferred, apart, folder, to, payouts, bothSign, copyOf, restored, received } = await setUp();
  const { load, draft, comesTo } = payouts(ann);
  const paid = [];
  const killedAt = [];
  for (let fatal = rounds(rotatingSeed(MOMENTS), 1); killedAt.length < rounds(1, 100); fatal++) {
    const payout = await load(`${to},${fatal}\n${to},${fatal}.5`);
    const backups = [await ann.backUp()];
    const id = await ann.proposeToTeam(await draft(payout));
    await bothSign(id);
    backups.push(await ann.backUp());

    let moment = '';
    await ann.restart(async () => {
      const openCopy = copyOf(ann);
      moment = await signAndDie(ann, id, fatal);
      sync(apart, folder);
      for (const open of [...backups.map((backup) => () => restored(backup, 'Ann')), openCopy]) {
        const heir = await open();
        await insist(heir, id);
        await heir.close();
      }
    });
    await insist(ann, id);
    await comesTo(payout, { paid: 2 });
    await preferred.sees(id, { state: 'confirmed' });
    paid.push(BigInt(fatal) * MILLION, BigInt(fatal) * MILLION + MILLION / 2n);
    expect(await received(), moment).toEqual(paid);
    if (!moment) break;
    killedAt.push(moment);
  }
  expect(killedAt.length).toBeGreaterThanOrEqual(rounds(1, MOMENTS));
  if (rounds(false, true)) console.info('Killed:', killedAt);
});

test('a restored proposer whom neither the inbox nor the chain can tell signs nothing, by file either, until it expires', async () => {
  const { ann, preferred, apart, to, from, payouts, bothSign, restored, received, passTime } = await setUp();
  const payout = await payouts(ann).load(`${to},1`);
  const id = await ann.proposeToTeam(await payouts(ann).draft(payout), { days: 1 });
  await bothSign(id);
  const backup = await ann.backUp();
  await ann.close();

  const heir = await restored(backup, 'Ann');
  await ownCopyOf(apart, heir);
  await heir.paste(await preferred.text(id));
  await heir.sees(id, { lastSignature: 'barred', canSign: false });
  await expect(heir.call('proposals.sign', { id }).then(heir.approve)).rejects.toThrow(/before a restore/);
  await expect(payouts(heir).draft(payout)).rejects.toThrow(/No row of this payout is open/);

  await passTime(DAY + 60_000, from.accountId);
  await payouts(heir).comesTo(payout, { failed: 1 });
  const anew = await heir.proposeToTeam(await payouts(heir).draft(payout));
  await heir.sees(anew, { lastSignature: 'yours' });
  expect(await received()).toEqual([]);
});
