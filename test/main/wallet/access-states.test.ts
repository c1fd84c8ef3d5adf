import fc from 'fast-check';
import { expect, test } from 'vitest';
import { merkleHash } from '../../../main/postchain/merkle.ts';
import { signDigest } from '../../../main/postchain/signature.ts';
import { encodeTransaction, nop, transactionRid } from '../../../main/postchain/transaction.ts';
import { descriptorToGtv } from '../../../main/tokens/ft4/descriptor.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { soleOwner } from '../../../shared/descriptors.ts';
import { ALICE, keyOf } from '../../support/recorded-chain.ts';
import { recordedKeys } from '../../support/recordings.ts';
import { clientOf, recordedDapp, testSandbox } from '../../support/sandbox.ts';
import { hurriedClock, startWallet } from '../../support/wallet.ts';

const operator = fc.constantFrom('lt', 'le', 'eq', 'ge', 'gt');
/** Times and heights are counted from the block that adds the descriptor, so each boundary is within reach. */
const rule = fc.oneof(
  fc.record({
    variable: fc.constantFrom('block_time', 'block_height'),
    operator,
    value: fc.integer({ min: 1, max: 4 }),
  }),
  fc.record({
    variable: fc.constant('op_count'),
    operator: fc.constantFrom('lt', 'le'),
    value: fc.integer({ min: 2, max: 3 }),
  }),
);
const step = fc.record({ sweeps: fc.boolean(), pause: fc.integer({ min: 0, max: 2 }) });

const alone = (variable, operator) => [
  [{ variable, operator, value: 2 }],
  Array(4).fill({ sweeps: false, pause: 0 }),
];
const EVERY_BOUNDARY = [
  ...['block_time', 'block_height'].flatMap((variable) =>
    ['lt', 'le', 'eq', 'ge', 'gt'].map((each) => alone(variable, each)),
  ),
  ...['lt', 'le'].map((each) => alone('op_count', each)),
];

test('the state on screen is what the chain decides, for any rules and at every boundary', {
  timeout: 180_000,
}, async () => {
  // With the clock stopped, each block is one millisecond after the last, or as many as the test lets pass.
  let now = 1_000_000;
  const sandbox = await testSandbox({ chains: [recordedDapp()], now: () => now });
  const client = clientOf(sandbox);
  async function lands(names, ...operations) {
    const body = {
      chainRid: client.chainRid,
      operations: [...operations, nop()],
      signers: names.map(keyOf).map(fromHex),
    };
    const txRid = transactionRid(body, 1);
    const signatures = names.map((name) => signDigest(fromHex(txRid), fromHex(recordedKeys[name].privKey)));
    await client.post(encodeTransaction({ ...body, signatures }));
    return (
      (await client.waitFor(txRid, { statusPollInterval: 1, statusPollCount: 20_000 })).status === 'confirmed'
    );
  }
  const idOf = (descriptor) => merkleHash(descriptorToGtv(descriptor), 1);
  const as = (descriptor) => ({ name: 'ft4.ft_auth', args: [fromHex(ALICE), idOf(descriptor)] });
  const action = { name: 'app_action', args: ['', 0, new Uint8Array()] };
  const main = { ...soleOwner(keyOf('alice')), flags: ['A', 'T', 'app'] };
  await lands(['admin'], { name: 'ft4.admin.register_account', args: [descriptorToGtv(main)] });

  const wallet = await startWallet({ clock: hurriedClock(60_000) });
  await wallet.create();
  const chainRid = await wallet.call('networks.addChain', { url: sandbox.url, chain: '1', name: 'Twin' });
  const shown = async (descriptor) =>
    (await wallet.call('access.show', { account: { chainRid, accountId: ALICE } })).descriptors.find(
      ({ id }) => id === toHex(idOf(descriptor)),
    );

  const seen = new Set();
  const agrees = fc.asyncProperty(
    fc.array(rule, { minLength: 1, maxLength: 3 }),
    fc.array(step, { minLength: 4, maxLength: 4 }),
    async (relative, steps) => {
      await lands(['alice'], as(main), { name: 'ft4.delete_all_auth_descriptors_except_main', args: [] });
      const last = await client.lastBlock();
      const origin = { block_time: last.timestamp, block_height: last.height + 1, op_count: 0 };
      const rules = relative.map((each) => ({ ...each, value: BigInt(origin[each.variable] + each.value) }));
      const limited = { ...soleOwner(keyOf('k1')), flags: ['app'], rules };
      const adding = { name: 'ft4.add_auth_descriptor', args: [descriptorToGtv(limited)] };
      expect(await lands(['alice', 'k1'], as(main), adding)).toBe(true);

      for (const { sweeps, pause } of steps) {
        const { state } = await shown(limited);
        seen.add(state);
        now = (await client.lastBlock()).timestamp + pause;
        if (!sweeps || state !== 'active') {
          expect(await lands(['k1'], as(limited), action)).toBe(state === 'active');
          if (state === 'active') continue;
        }
        // The chain refuses "not yet" and "no longer" alike. Only its clean-up tells them apart.
        await lands(['alice'], as(main), action);
        const isOver = state === 'spent' || state === 'expired';
        expect((await shown(limited)) === undefined).toBe(isOver);
        if (isOver) return;
      }
    },
  );
  await fc.assert(agrees, { numRuns: EVERY_BOUNDARY.length + 15, examples: EVERY_BOUNDARY });
  expect([...seen].sort()).toEqual(['active', 'expired', 'not yet active', 'spent']);
});
