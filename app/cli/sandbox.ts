import { once } from 'node:events';
import { parseArgs } from 'node:util';
import type { Sandbox } from '../../main/sandbox/sandbox.ts';
import { visible } from '../../shared/text.ts';
import { relaunchForSqlite, SIGNALS } from './electron.ts';
import { flag, text } from './options.ts';
import { print } from './output.ts';
import { UsageError } from './usage.ts';

const DEFAULT_PORT = 7740;
const MAX_NODES = 16;
const MAX_PORT = 65_535;

export const help = `Usage: latchkey sandbox [--port N] [--nodes N] [--config FILE] [--data DIR] [--name NAME] [--json]

Serves practice chains as a Postchain node, on this computer only, until it is interrupted.

  --port N    The port to listen on (${DEFAULT_PORT}); 0 takes any free one
  --nodes N   Listen as several nodes, on that port and the next ones (1)
  --config FILE
              Run the chains of this config.template.xml, with their configurations at heights
  --data DIR  Keep the chains in this folder. Without it, they are gone when the sandbox stops
  --name NAME Give the chains other RIDs, which follow from this name, to run several sandboxes side by side
  --json      When ready, print one line: {url, adminPrivateKey, chains: [{name, iid, rid, library}]},
              and with several nodes their urls`;

export async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: { port: text, nodes: text, config: text, data: text, name: text, json: flag },
  });
  const { port = String(DEFAULT_PORT), nodes = '1', config, data, name, json } = values;
  if (!/^\d+$/.test(port) || Number(port) > MAX_PORT) {
    throw new UsageError(`--port takes a number from 0 to ${MAX_PORT}.`);
  }
  if (!/^[1-9]\d?$/.test(nodes) || Number(nodes) > MAX_NODES) {
    throw new UsageError(`--nodes takes a number from 1 to ${MAX_NODES}.`);
  }
  if (Number(port) + Number(nodes) - 1 > MAX_PORT)
    throw new UsageError(`The last node's port would pass ${MAX_PORT}.`);
  if (config === '') throw new UsageError('--config takes a file.');
  if (data === '') throw new UsageError('--data takes a folder.');
  if (name === '') throw new UsageError('--name takes a name.');

  await relaunchForSqlite();
  const { startSandbox } = await import('../../main/sandbox/sandbox.ts');
  const { readTemplate } = await import('../../main/sandbox/template/template.ts');
  const dapps = config === undefined ? undefined : readTemplate(config);
  const sandbox = await startSandbox({
    name,
    chains: dapps,
    port: Number(port),
    nodes: Number(nodes),
    dataDir: data,
  });
  const interrupted = Promise.race(SIGNALS.map((signal) => once(process, signal)));
  const { url, urls, adminPrivateKey, chains } = sandbox;
  const ready = { url, ...(urls.length > 1 && { urls }), adminPrivateKey, chains };
  await print(`${json ? JSON.stringify(ready) : describe(sandbox)}\n`);
  await interrupted;
  await sandbox.close();
}

function describe({ urls, adminPrivateKey, chains }: Sandbox): string {
  return [
    `The sandbox is at ${urls.join(', ')}. Its chains are for practice: nothing on them has any value.`,
    '',
    ...chains.map(
      ({ iid, name, rid }) => `  iid ${String(iid).padEnd(4)}  ${visible(name).padEnd(17)}  ${rid}`,
    ),
    '',
    `Admin private key: ${adminPrivateKey}`,
    'Press Ctrl+C to stop.',
  ].join('\n');
}
