import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startSandbox } from '../../../main/sandbox/sandbox.ts';
import { prints, ROOT, runAsDependent } from '../../support/command.ts';
import { startNetwork } from '../../support/network.ts';

test('the examples of docs/reference/postchain.md compile, run and print what they say', async () => {
  const sandbox = await startSandbox();
  onTestFinished(() => sandbox.close());
  const { node, source, stranger } = await startNetwork();
  const urls = { 'http://localhost:7740': sandbox.url, 'https://system.example': node.url };

  const page = readFileSync(join(ROOT, 'docs/reference/postchain.md'), 'utf8');
  const program = [...page.matchAll(/^```ts\n(.*?)^```/gms)]
    .map(([, code]) => code)
    .join('\n')
    .replace(/https?:\/\/[^']+/g, (url) => urls[url] ?? expect.unreachable(`${url} has no stand-in`));
  const said = [...program.matchAll(/console\.log.* \/\/ (.*\n)/g)].map(([, line]) => line);

  expect(said.length).toBeGreaterThan(10);
  expect(await runAsDependent(program, [source.rid, source.entry.rid, stranger])).toEqual(
    prints(said.join('')),
  );
});
