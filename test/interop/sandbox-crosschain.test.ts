import { expect, test } from 'vitest';
import { census, HARBOUR, PLAY, PRACTICE } from '../support/cross-chain.ts';
import { ft4, officialSession } from '../support/official-ft4.ts';
import { chainOf, faucet, testSandbox } from '../support/sandbox.ts';

test('@chromia/ft4 completes a transfer to another chain', async () => {
  const sandbox = await testSandbox();
  const { account: sender } = await officialSession(sandbox, PRACTICE, Buffer.alloc(32, 3));
  const { account: recipient } = await officialSession(sandbox, HARBOUR, Buffer.alloc(32, 4));
  const [target, asset] = [chainOf(sandbox, HARBOUR).rid, PLAY].map((hex) => Buffer.from(hex, 'hex'));
  await faucet(sandbox, sender.id);

  await sender.crosschainTransfer(target, recipient.id, asset, ft4.createAmount('12.5', 6));

  expect((await recipient.getBalanceByAssetId(asset)).amount.value).toBe(12_500_000n);
  expect((await recipient.getTransferHistory()).data).toMatchObject([{ isCrosschain: true }]);
  expect((await sender.getPendingCrosschainTransfers()).data).toEqual([]);
  expect(await census(sandbox, PLAY)).toEqual({ held: 1_000_000_000n, travelling: 0n });
});
