import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findElectron } from '../../scripts/setup/electron.js';
import { root } from '../../scripts/setup/run.js';
import { ABANDON } from '../support/phrases.ts';
import { checkAccessibility } from './support/accessibility.ts';
import { approve, importWallet, trySandbox } from './support/steps.ts';
import { expect, test } from './support/test.ts';

const END = '<end ';

/** A shell in a folder, with `latchkey` on its path. `heard` is all that it has printed so far. */
function shellIn(folder, walletUrl = '') {
  const bin = join(folder, 'bin');
  mkdirSync(bin, { recursive: true });
  // The examples name the usual ports, and a test takes free ones.
  const launcher = `#!/bin/sh
case "$*" in *--from*) set -- "$@" --url ${walletUrl} ;; esac
exec '${process.execPath}' '${join(root, 'dist/node/cli.js')}' "$@"`;
  writeFileSync(join(bin, 'latchkey'), launcher, { mode: 0o755 });
  const env = { PATH: `${bin}:${process.env.PATH}`, HOME: folder, LATCHKEY_ELECTRON: findElectron().path };
  return (program, ...args) => {
    const child = spawn(program, args, { cwd: folder, env });
    const running = {
      heard: '',
      type: (line) => child.stdin.write(`${line}\n`),
      ended: once(child, 'close'),
    };
    for (const stream of [child.stdout, child.stderr])
      stream
        .setEncoding('utf8')
        .on('data', (text) => Object.assign(running, { heard: running.heard + text }));
    return running;
  };
}

/** The commands of the `console` blocks, each with a pattern for what it prints. */
function examplesIn(page) {
  const blocks = [...readFileSync(join(root, page), 'utf8').matchAll(/^```console\n(.*?)^```/gms)];
  return blocks
    .flatMap(([, block]) => block.split(/^\$ /m).slice(1))
    .map((example) => {
      const [, command, output] = /^((?:.*\\\n)*.*)\n([\s\S]*)$/.exec(example);
      const parts = output.split('…').map((part) => part.replace(/[.*+?^${}()|[\]\\]/g, '\\$&'));
      return { command, prints: new RegExp(`^${parts.join('.*')}${END}0>$`, 's') };
    });
}

test('the examples of the command line print what the docs say, with a key and through the window', async ({
  app,
  node,
  folder,
}) => {
  await importWallet(app, ABANDON);
  await trySandbox(app);
  await app.call('bridge.configure', { enabled: true, port: 0 });
  const { url } = await app.call('bridge.status');
  const start = shellIn(folder, url);
  const examples = examplesIn('docs/reference/command-line.md');
  const script = examples.map(({ command }) => `${command}\necho "${END}$?>"`).join('\n');
  const shell = start('bash', '-c', `exec 2>&1\n${script.replaceAll('localhost:7740', node.url)}`);

  await app.go('Approvals');
  await app.button('Pair…').click({ timeout: 200_000 });
  await app.dialog.getByRole('checkbox', { name: /^Account 1/ }).press('Space');
  await app.dialog.getByRole('checkbox', { name: /^It may read/ }).press('Space');
  await checkAccessibility(app, 'pairing-a-program');
  await app.press('Pair');
  await app.press('Review');
  await expect(app.dialog).toContainText('Send 5 PLAY to Practice shop');
  await approve(app);
  await app.press('Done');
  await app.go('Connected apps');
  await expect(app.region('Connected apps')).toContainText('1 account · may read');
  await checkAccessibility(app, 'paired-program');

  await shell.ended;
  const printed = shell.heard.split(/(?<=<end \d+>)\n/);
  expect(examples.length).toBeGreaterThan(15);
  for (const [i, { command, prints }] of examples.entries()) expect(printed[i], command).toMatch(prints);
  const reading = start('latchkey', 'balance', '--url', url);
  await reading.ended;
  expect(reading.heard).toMatch(/ 995 {2}PLAY {3}Account 1 {2}Practice\n$/);
});

test('a terminal shows progress and is asked, and a danger takes its code', async ({ node, folder }) => {
  const start = shellIn(folder);
  writeFileSync(join(folder, 'key'), 'A1'.repeat(32));
  async function onTerminal(line, ...answers) {
    const command = `latchkey ${line} --key-file key --node ${node.url} --iid 2`;
    const terminal = start('script', '--quiet', '--return', '--command', command, '/dev/null');
    for (const [question, answer] of answers) {
      await expect.poll(() => terminal.heard).toContain(question);
      terminal.type(answer);
    }
    return { code: (await terminal.ended)[0], heard: terminal.heard };
  }

  expect(await onTerminal('faucet', ['[y/N]', 'y'])).toEqual({
    code: 0,
    heard: expect.stringMatching(/Reading the chain….*Open an account.*holds 1000 PLAY/s),
  });
  const send = `send 20 PLAY --to ${'C3'.repeat(32)}`;
  const danger = 'type unregistered-recipient';
  expect(await onTerminal(send, [danger, 'y'])).toMatchObject({ code: 1 });
  expect(await onTerminal(send, [danger, 'unregistered-recipient'], ['[y/N]', ''])).toMatchObject({
    code: 1,
  });
  expect(await onTerminal(send, [danger, 'unregistered-recipient'], ['[y/N]', 'yes'])).toEqual({
    code: 0,
    heard: expect.stringMatching(/leaves 980 PLAY.*Confirmed in block/s),
  });
});

test('bash completes commands, subcommands, options and their values', async ({ folder }) => {
  const lines = ['pay', 'relay v', 'send 1 PLAY --to', 'balance --network t'];
  const tries = lines.map(
    (line) =>
      `COMP_WORDS=(latchkey ${line}) COMP_CWORD=${line.split(' ').length}; _latchkey; echo "\${COMPREPLY[*]}"`,
  );
  const shell = shellIn(folder)('bash', '-c', ['source <(latchkey completions bash)', ...tries].join('\n'));
  await shell.ended;
  expect(shell.heard).toBe('payout\nverify\n--to --to-chain --token-file\ntestnet\n');
});
