import { describe, expect, test, vi } from 'vitest';
import { fromHex } from '../../shared/bytes.ts';
import { DEFAULT_FAILOVER } from '../../shared/contract/network-settings.ts';
import { badNodes, dangersIn, hang, storedHistory, trueHistory } from '../support/bad-nodes.ts';
import { cosigning } from '../support/cosigners.ts';
import { HARBOUR, PLAY, PRACTICE } from '../support/cross-chain.ts';
import * as lies from '../support/lies.ts';
import { payoutSteps } from '../support/payouts.ts';
import { faucet } from '../support/sandbox.ts';
import { dice } from './dice.ts';
import { rounds, seed } from './form.ts';

const SHAPES = [
  ['chromia', 1],
  ['evm', 4],
  ...rounds(
    [],
    [
      ['chromia', 4],
      ['evm', 1],
    ],
  ),
];
/** Of each shape. Every run does each job at least once, and has one restore. */
const WANTED = { faults: rounds(0, 2500), episodes: rounds(4, 40) };
const TIMEOUT_MS = 1500;
/** For how many requests of the wallet the faults go on, before the deadline and after it. */
const STORM_REQUESTS = 60;
const TOKEN = 1_000_000n;

/** Ann reaches the chains through the faults, and Bob, with whom she has a joint account, as they are. */
async function setUp(kind, nodes) {
  const network = await badNodes(nodes);
  const [home, abroad] = [network.ridOf(PRACTICE), network.ridOf(HARBOUR)];
  async function person(options) {
    const wallet = await network.newWallet(options);
    const id = await wallet.call('networks.addDirectory', { name: 'Far', nodes: network.urls.join() });
    for (const chainRid of [home, abroad]) await wallet.call('catalogue.add', { id, chainRid });
    return Object.assign(wallet, { key: await wallet.newKey(kind), networkId: id }, cosigning(wallet));
  }
  const [ann, bob] = await Promise.all([person(), person({ hasFaults: false, tasks: ['transactions'] })]);
  const own = await ann.register(home, ann.key);
  const payee = await ann.newKey();
  const payees = [await ann.register(home, payee), await ann.register(abroad, payee)];

  const application = { signers: [ann.key, bob.key], required: 2, way: { kind: 'open' }, login: null };
  const opening = await ann.propose(await ann.call('registration.start', { chainRid: home, application }));
  await bob.cosign(await ann.save(opening));
  await bob.send(opening);
  await bob.call('accounts.refresh');
  const joint = { chainRid: home, accountId: (await bob.call('accounts.list'))[0].id };
  for (const { accountId } of [own, joint]) await faucet(network.sandbox, accountId);
  await ann.call('accounts.refresh');
  const failover = { ...DEFAULT_FAILOVER, timeout: TIMEOUT_MS, attemptsPerEndpoint: 1 };
  await ann.call('networks.update', { id: ann.networkId, failover });
  return { network, ann, bob, own, joint, payees, home, abroad };
}

/** Each job signs one payment. It gives its `repeat`, whether the wallet `saysPaid`, and what else must be true of it. */
const JOBS = {
  async send(world, amount, toChain = undefined) {
    const { ann, own, payees } = world;
    const repeat = () =>
      ann.call('payments.draft', { from: own, to: payees[0].accountId, assetId: PLAY, amount, toChain });
    const txRid = await ann.approve(await repeat());
    if (typeof txRid !== 'string') throw new Error('It is to be reviewed again.');
    const saysPaid = async () =>
      (await ann.call('activity.receipt', { txRid })).progress.state === 'confirmed';
    return { txRid, repeat, saysPaid };
  },

  async payout({ ann, own, payees }, amount) {
    const steps = payoutSteps(ann, own, PLAY);
    const sheet = `${payees[0].accountId},${amount / TOKEN}`;
    const id = await steps.load(sheet);
    await steps.sign(id);
    const repeat = async () =>
      steps.draft((await steps.view(id)).counts.failed > 0 ? id : await steps.load(sheet));
    return { repeat, saysPaid: async () => (await steps.view(id)).counts.paid === 1, id };
  },

  async proposal({ ann, bob, own, joint, payees }, amount) {
    const pay = (from) =>
      ann.call('payments.draft', { from, to: payees[0].accountId, assetId: PLAY, amount });
    const id = await ann.propose(await pay(joint), [ann, bob]);
    await bob.cosign(await ann.save(id));
    const { txRid } = await bob.call('proposals.send', { id });
    await expect
      .poll(async () => (await bob.call('activity.receipt', { txRid })).progress.state)
      .toBeOneOf(['confirmed', 'rejected']);
    return { repeat: () => pay(own), saysPaid: async () => (await ann.proposal(id))?.state === 'confirmed' };
  },

  'cross-chain transfer': (world, amount) => JOBS.send(world, amount, world.abroad),
};

function faultsFor({ network }, random, replica) {
  const lag = network.lagAt(replica);
  const sometimes = (fault) => (request) => random.fraction() < 0.5 && fault(request);
  const { all, denyTransactions, hidePayments, withholdBlockData } = lies;
  return {
    lag,
    'share an address': sometimes(lag),
    hang: sometimes(hang),
    'hide a payment': all(denyTransactions, hidePayments, withholdBlockData),
    'forge the time': all(lies.forgeTime, denyTransactions),
    'forge a counter': all(sometimes(lies.forgeCounter), denyTransactions, hidePayments),
    'forge a block': all(network.forgeBlocks(), lies.forgeSigners),
    'forge a row': all(lies.forgeRow, sometimes(lies.forgeBalances), sometimes(lies.giveNoProofs)),
    'swallow a post': lies.swallowPosts,
  };
}

async function storm({ ann }) {
  const until = ann.requests.length + STORM_REQUESTS;
  await vi.waitUntil(() => ann.requests.length >= until, { timeout: 120_000, interval: 20 });
}

/** What is on the screens must be what the chains have. */
async function checkAgainstChains({ network, ann, own, joint, payees }, paid) {
  const histories = new Map();
  for (const account of [own, joint, ...payees]) {
    const client = network.truth(account.chainRid);
    const truth = await trueHistory(client, account.accountId);
    histories.set(account, truth);
    expect(await storedHistory(ann, account)).toEqual(truth);
    const held = await client.query('ft4.get_asset_balance', {
      account_id: fromHex(account.accountId),
      asset_id: fromHex(PLAY),
    });
    expect(await ann.holdings(account)).toEqual(held ? [held.amount] : []);
  }
  const count = (accounts, amount) =>
    accounts.flatMap((account) => histories.get(account)).filter((row) => row.endsWith(`:${amount}`)).length;
  const transfers = await ann.call('crossChain.list');
  for (const { job, amount, attempts } of paid) {
    const times = count([own, joint], -amount);
    expect(times, `${job} of ${amount}, whose repeat had no danger`).toBeLessThanOrEqual(1);
    expect(count(payees, amount), `${job} of ${amount} has arrived`).toBe(times);
    const said = await Promise.all(attempts.map(({ saysPaid }) => saysPaid()));
    expect(said.filter(Boolean), `${job} of ${amount} is called paid`).toHaveLength(times);
    for (const { txRid } of attempts.filter((attempt, i) => attempt.txRid && said[i])) {
      const { progress } = await ann.call('activity.receipt', { txRid });
      const landed = await network.truth(own.chainRid).transactionInfo(progress.txRid);
      expect(progress).toMatchObject({ proven: true, height: landed?.blockHeight });
    }
    const states = transfers.filter((each) => each.amount === amount).map(({ progress }) => progress.state);
    expect(states).toEqual(job === 'cross-chain transfer' && times ? ['arrived'] : []);
  }
}

describe.for(SHAPES)('with a key of kind %s and %i addresses', ([kind, nodes]) => {
  test('once the nodes are honest again, the wallet has what the chains have, and nothing was paid twice unwarned', {
    timeout: rounds(600_000, 7_200_000),
  }, async () => {
    const random = dice(`nodes ${kind} ${nodes}`);
    const world = await setUp(kind, nodes);
    const { network, ann } = world;
    const jobs = Object.keys(JOBS);
    const paid = [];
    const seen = { episodes: 0, restores: 0, repeats: 0, warned: 0 };
    // A fault can stop the user on the way to a signature. Nothing is signed then.
    const attempt = (work) =>
      work().catch((error) => (error.name === 'AssertionError' ? Promise.reject(error) : null));

    for (; seen.episodes < WANTED.episodes || network.spoiled < WANTED.faults; seen.episodes++) {
      const [job, amount] = [jobs[seen.episodes % jobs.length], BigInt(1 + seen.episodes) * TOKEN];
      if (seen.episodes % jobs.length === 0)
        for (const { accountId } of [world.own, world.joint]) await faucet(network.sandbox, accountId);
      const replica = await network.snapshot();
      const faults = faultsFor(world, random, replica);
      const names = Array.from({ length: nodes }, () =>
        nodes > 1 && random.below(4) === 0 ? 'honest' : random.pick(Object.keys(faults)),
      );
      if (random.below(3) === 0) names.fill(random.pick(Object.keys(faults)));
      const chosen = names.map((name) => faults[name]);
      const isRestored = seen.episodes === 2 || random.below(6) === 0;
      const story = `Seed ${seed}, episode ${seen.episodes}: ${job}, ${names}${isRestored ? ', restored' : ''}`;

      // They begin before the draft, or with the first post.
      let hasBegun = job === 'proposal' || random.below(3) === 0;
      network.faults = chosen.map((fault) => (request) => {
        hasBegun ||= Boolean(request.body) && request.path.startsWith('/tx/');
        return hasBegun && fault?.(request);
      });
      const first = await attempt(() => JOBS[job](world, amount));
      const attempts = first ? [first] : [];
      await storm(world);
      if (random.below(2) === 0) network.passDeadline();
      await storm(world);

      // A user who is not told that it was paid tries again, and stops at a danger.
      await attempt(async () => {
        const request = await first.repeat();
        const dangers = dangersIn(await ann.reviewOf(request));
        if (dangers.length > 0 || (await first.saysPaid())) {
          seen.warned += Number(dangers.length > 0);
          return ann.call('approvals.reject', request);
        }
        const outcome = await ann.approve(request);
        seen.repeats++;
        attempts.push(attemptOf(ann, outcome, first));
      });
      paid.push({ job, amount, attempts: attempts.filter(Boolean) });
      await storm(world);

      network.faults = [];
      await (isRestored ? network.restore(replica) : replica.close());
      seen.restores += Number(isRestored);
      network.passDeadline(PRACTICE);
      network.sandbox.buildBlocks(HARBOUR);
      await vi
        .waitFor(() => checkAgainstChains(world, paid.slice(-8)), { timeout: 90_000, interval: 250 })
        .catch((error) => Promise.reject(Object.assign(error, { message: `${story}\n${error.message}` })));
      // What can still land would hold up the next episode's counter.
      for (const { id } of await ann.call('proposals.list', { onlyOpen: true }))
        await ann.call('proposals.discard', { id });
    }
    await checkAgainstChains(world, paid);
    expect(paid.filter(({ attempts }) => attempts.length > 0).length).toBeGreaterThan(0);
    if (rounds(false, true)) console.log(`Seed ${seed}, ${kind}, ${nodes}: ${network.spoiled} faults`, seen);
  });
});

function attemptOf(wallet, outcome, first) {
  if (typeof outcome === 'string') {
    const saysPaid = async () =>
      (await wallet.call('activity.receipt', { txRid: outcome })).progress.state === 'confirmed';
    return { txRid: outcome, saysPaid };
  }
  const saysPaid = async () => (await wallet.call('payouts.get', { id: outcome.id })).counts.paid === 1;
  // A row that is signed again is still one row.
  return outcome.kind === 'payout' && outcome.id !== first.id ? { saysPaid } : null;
}
