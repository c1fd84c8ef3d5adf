import * as z from 'zod';
import type { AccountRef } from '../../../shared/contract/call.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { AccountId, ChainRid, type SignerId } from '../../../shared/ids.ts';
import type { Host } from '../host.ts';
import type { Chains } from './chains.ts';
import { SANDBOX } from './presets.ts';

const TIMEOUT_MS = 15_000;

const listing = z.object({
  chains: z.array(z.object({ rid: ChainRid, shop: AccountId.nullable() })),
});
const complaint = z.object({ error: z.string() });

interface Dependencies {
  host: Host;
  chains: Chains;
}

export class SandboxError extends LatchkeyError {
  override name = 'SandboxError';
}

/** These few are all that treats the sandbox as more than a node. */
export async function listShops(deps: Dependencies) {
  return listing.parse(await ask(deps, '')).chains;
}

export async function askFaucet(deps: Dependencies, { chainRid, accountId }: AccountRef): Promise<void> {
  await requireSandbox(deps, chainRid, 'a faucet');
  await ask(deps, `/faucet/${chainRid}`, { accountId });
}

export async function askBridge(deps: Dependencies, chainRid: ChainRid, address: SignerId): Promise<void> {
  await requireSandbox(deps, chainRid, 'a practice bridge');
  await ask(deps, `/bridge/${chainRid}`, { address });
}

export async function skipWaits(deps: Dependencies, chainRid: ChainRid): Promise<void> {
  await requireSandbox(deps, chainRid, 'waits that can be skipped');
  await ask(deps, `/skip/${chainRid}`, {});
}

async function requireSandbox({ chains }: Dependencies, chainRid: ChainRid, what: string): Promise<void> {
  if ((await chains.view(chainRid)).network.id !== SANDBOX)
    throw new SandboxError(`Only the sandbox has ${what}.`);
}

export async function wipeSandbox(deps: Dependencies): Promise<void> {
  await ask(deps, '/reset', {});
}

async function ask({ host, chains }: Dependencies, path: string, body?: object): Promise<unknown> {
  const [url] = await chains.clients.nodesOf(await chains.network(SANDBOX));
  const posting = body && {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  };
  const response = await host
    .fetch(`${url}/sandbox${path}`, { ...posting, signal: AbortSignal.timeout(TIMEOUT_MS) })
    .catch((cause: unknown) => {
      throw new SandboxError('The sandbox does not answer. Try again, which restarts it.', { cause });
    });
  const reply: unknown = await response.json().catch(() => null);
  if (response.ok) return reply;
  throw new SandboxError('The sandbox refused that.', { nodeWords: complaint.safeParse(reply).data?.error });
}
