import { expect, test, vi } from 'vitest';
import { prints, runAsDependent } from '../support/command.ts';

test('a typed program on plain Node gets funded accounts, moves the clock, holds blocks and closes', async () => {
  vi.stubEnv('LATCHKEY_ELECTRON', process.execPath);
  const program = `
    import { createClient } from 'latchkey/postchain';
    import { startSandbox } from 'latchkey/sandbox';

    const failure = (work: Promise<unknown>) => work.then(() => 'none', (error: Error) => error.message);
    const sandbox = await startSandbox();
    const [alice, bob, classic] = await Promise.all([1, 2, 3].map((iid) => sandbox.fundedAccount(iid)));
    console.log(alice?.balance, bob?.asset.symbol, classic?.balance);

    const client = await createClient({ nodeUrls: sandbox.url, chainIid: 1 });
    const before = await client.lastBlock();
    await sandbox.advanceClock(86_400_000);
    await sandbox.buildBlocks(2);
    const after = await client.lastBlock();
    console.log(after.height - before.height, after.timestamp - before.timestamp >= 86_400_000);

    await sandbox.holdBlocks();
    console.log(await failure(sandbox.fund(alice?.id ?? '')));
    await sandbox.releaseBlocks();
    console.log(await failure(sandbox.fund(alice?.id ?? '')), await failure(sandbox.fundedAccount(9)));
    console.log(await failure(startSandbox({ port: Number(new URL(sandbox.url).port) })) !== 'none');
    await sandbox.close();
    console.log(await failure(sandbox.buildBlocks()), await failure(fetch(sandbox.url)));`;
  expect(await runAsDependent(program)).toEqual(
    prints(`1000000000n PLAY 1000n
3 true
Chain 1 is held. Call releaseBlocks first.
none The sandbox has no chain 9.
true
The sandbox has been closed, or has stopped. fetch failed
`),
  );
});
