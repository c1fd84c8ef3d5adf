import * as z from 'zod';
import type { AccountRef } from '../../../shared/contract/call.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { AccountId, ChainRid, type SignerId } from '../../../shared/ids.ts';
import { isLoopback } from '../../postchain/nodes/url.ts';
import type { Host } from '../host.ts';
import type { Chains } from './chains.ts';
import { SANDBOX } from './presets.ts';

const TIMEOUT_MS = 15_000;

const listing = z.object({
  chains: z.array(z.object({ rid: ChainRid, shop: z.nullable(AccountId) })),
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

/** For any sandbox on this computer, such as one that `latchkey sandbox` serves. Gives the way to ask it. */
export async function findFaucet(deps: Dependencies, chainRid: ChainRid) {
  const { id } = (await deps.chains.view(chainRid)).network;
  const isLocal = (await deps.chains.clients.nodesOf(await deps.chains.network(id))).every(isLoopback);
  const listed = isLocal && listing.safeParse(await ask(deps, '', undefined, id).catch(ifRefused)).success;
  if (!listed) throw new SandboxError('Only a sandbox has a faucet, and this chain does not run on one.');
  return (accountId: AccountId) => ask(deps, `/faucet/${chainRid}`, { accountId }, id);
}

/** A sandbox that does not answer has a `cause`, and that is no sign of another kind of node. */
function ifRefused(error: unknown): null {
  if (error instanceof SandboxError && !error.cause) return null;
  throw error;
}

export async function wipeSandbox(deps: Dependencies): Promise<void> {
  await ask(deps, '/reset', {});
}

async function ask(
  { host, chains }: Dependencies,
  path: string,
  body?: object,
  networkId = SANDBOX,
): Promise<unknown> {
  const [url] = await chains.clients.nodesOf(await chains.network(networkId));
  const posting = body && {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  };
  const response = await host
    .fetch(`${url}/sandbox${path}`, { ...posting, signal: AbortSignal.timeout(TIMEOUT_MS) })
    .catch((cause: unknown) => {
      const advice = networkId === SANDBOX ? 'Try again, which restarts it.' : 'Check that it runs.';
      throw new SandboxError(`The sandbox does not answer. ${advice}`, { cause });
    });
  const reply: unknown = await response.json().catch(() => null);
  if (response.ok) return reply;
  throw new SandboxError('The sandbox refused that.', { nodeWords: complaint.safeParse(reply).data?.error });
}
