import { join } from 'node:path';
import { expect, test } from 'vitest';
import { latchkey, plainNode } from '../support/command.ts';
import { PLAY } from '../support/cross-chain.ts';
import { CHR } from '../support/phrases.ts';
import { IN_A_BLOCK } from '../support/receipts.ts';
import { testSandbox } from '../support/sandbox.ts';
import { terminalWith } from '../support/terminal.ts';
import { median, report, timed } from './figures.ts';

const TURNS = 9;
const SCRIPT = join(import.meta.dirname, 'send', 'ft4.cjs');

test('a payment from a terminal, from the start of the process to its end', async () => {
  const sandbox = await testSandbox();
  const { json, cwd, home, place } = terminalWith(CHR.privateKey, ['--node', sandbox.url, '--iid', '1']);
  await json(['faucet', '--yes']);
  const [{ shop }] = (await (await fetch(`${sandbox.url}/sandbox`)).json()).chains;
  // Both start on plain Node, with no cache of compiled code.
  const options = {
    cwd,
    env: { LATCHKEY_HOME: home, LATCHKEY_ELECTRON: process.execPath, NODE_COMPILE_CACHE: undefined },
  };

  const [ours, theirs, starts] = [[], [], []];
  for (let turn = 1; turn <= TURNS; turn++) {
    const send = [
      'send',
      `${turn}`,
      'PLAY',
      '--to',
      shop,
      '--yes',
      '--json',
      '--key-file',
      'own.key',
      ...place,
    ];
    const sending = async () =>
      expect(JSON.parse((await latchkey(send, options)).out)).toMatchObject({
        state: 'confirmed',
        proven: true,
      });
    const script = [SCRIPT, 'own.key', sandbox.url, '1', shop, PLAY, `${turn}.5`];
    ours.push(await timed(sending));
    theirs.push(await timed(async () => expect((await plainNode(script, options)).out).toMatch(IN_A_BLOCK)));
    // It is refused as wrong usage once all its code is loaded, and before it opens anything.
    starts.push(
      await timed(async () => expect((await latchkey([...send, '--chain', 'x'], options)).code).toBe(2)),
    );
  }
  const baseline = { unit: 'ms', baseline: 'a script on @chromia/ft4', theirs: median(theirs) };
  report({
    name: 'latchkey send, to a proven confirmation',
    ours: median(ours),
    ...baseline,
    aim: 'at most 0.5',
  });
  report({ name: 'Of that, starting two runtimes and loading the code', ours: median(starts), ...baseline });
});
