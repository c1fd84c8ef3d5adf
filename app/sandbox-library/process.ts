// The process in which `latchkey/sandbox` runs its chains. It ends with whoever started it.
import * as z from 'zod';
import { describeMismatch } from '../../main/postchain/mismatch.ts';
import { type Sandbox, startSandbox } from '../../main/sandbox/sandbox.ts';
import { readTemplate } from '../../main/sandbox/template/template.ts';
import { LatchkeyError, toFailure } from '../../shared/errors.ts';
import { controlsOf } from './controls.ts';
import type { ControlRequest, SandboxControls, SandboxFacts } from './types.ts';

const Options = z.strictObject({
  port: z.int().min(0).max(65_535).optional(),
  nodes: z.int().min(1).max(16).optional(),
  dataDir: z.string().min(1).optional(),
  name: z.string().min(1).optional(),
  config: z.string().min(1).optional(),
});

let running: { sandbox: Sandbox; controls: SandboxControls } | undefined;

async function start(given: unknown): Promise<SandboxFacts> {
  const { data, error } = Options.safeParse(given);
  if (error) throw new LatchkeyError(`Those options do not fit: ${describeMismatch(error)}.`);
  const { config, ...options } = data;
  const sandbox = await startSandbox({ ...options, chains: config ? readTemplate(config) : undefined });
  running = { sandbox, controls: controlsOf(sandbox) };
  const { url, urls, adminPrivateKey, chains } = sandbox;
  return { url, urls, adminPrivateKey, chains };
}

async function answer({ method, args }: ControlRequest): Promise<unknown> {
  // JSON has turned what was left out into null.
  const given = args.map((arg) => arg ?? undefined);
  const value =
    method === 'start' ? start(given[0]) : running && Reflect.apply(running.controls[method], null, given);
  return JSON.parse(
    JSON.stringify((await value) ?? null, (_, item) => (typeof item === 'bigint' ? String(item) : item)),
  );
}

process.on('message', async (request: ControlRequest) => {
  const reply = await answer(request).then(
    (value) => ({ value }),
    (error) => ({ error: toFailure(error).message }),
  );
  if (process.connected) process.send?.({ id: request.id, ...reply });
});
process.once('disconnect', async () => {
  await running?.sandbox.close();
  process.exit();
});
