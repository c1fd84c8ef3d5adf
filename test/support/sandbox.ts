import { onTestFinished } from 'vitest';
import { ChainClient } from '../../main/postchain/client.ts';
import { startSandbox } from '../../main/sandbox/sandbox.ts';

/** A sandbox that closes with the running test. For one that a whole file shares, call `startSandbox`. */
export async function testSandbox(options = {}) {
  const sandbox = await startSandbox(options);
  onTestFinished(() => sandbox.close());
  return sandbox;
}

export function chainOf(sandbox, iid = 1) {
  return sandbox.chains.find((chain) => chain.iid === iid);
}

export function clientOf(sandbox, iid = 1) {
  return new ChainClient({ nodeUrls: [sandbox.url], chainRid: chainOf(sandbox, iid).rid });
}

/** Posts JSON to one of the sandbox's own routes, and throws its error. */
export async function control(sandbox, path, body = {}) {
  const response = await fetch(`${sandbox.url}/sandbox/${path}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

/** Pays 1,000 practice tokens to the account, whose id is hex or bytes. */
export function faucet(sandbox, accountId, iid = 1) {
  const hex = typeof accountId === 'string' ? accountId : Buffer.from(accountId).toString('hex');
  return control(sandbox, `faucet/${chainOf(sandbox, iid).rid}`, { accountId: hex });
}
