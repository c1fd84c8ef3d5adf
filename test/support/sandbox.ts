import { onTestFinished } from 'vitest';
import { ChainClient } from '../../main/postchain/client.ts';
import { parseLiteral } from '../../main/postchain/literal/parse.ts';
import { startSandbox } from '../../main/sandbox/sandbox.ts';
import { ft3Modules, ft4Modules, probeModules } from '../main/sandbox/twins.ts';
import { recordedChains } from './recordings.ts';

/**
 * A chain of the recorded node, for the option `chains`: `ft4`, `ft4-v2`, `ft4-ratelimit`, `ft3`,
 * `ft3-ratelimit`, `probe` or `probe-v2`. It has the recorded iid, RID and configuration, and starts empty.
 * `ft4` and `ft4-v2` share an iid, so to run both, give one another: `{ ...recordedDapp('ft4-v2'), iid: 2 }`.
 */
export function recordedDapp(name = 'ft4') {
  const { iid, blockchainRid, config } = recordedChains.find((chain) => chain.name === name);
  const configuration = configurationOf({ config });
  const library = /^ft\d/.exec(name)?.[0] ?? null;
  const modules = { ft4: ft4Modules, ft3: ft3Modules }[library] ?? probeModules;
  return { name, iid, rid: blockchainRid, configuration, library, modules };
}

export function configurationOf({ config }) {
  // The file writes bytes and big integers as Rell literals. `libraries` is its own note of what was compiled in.
  return JSON.parse(JSON.stringify(config), (key, value) => {
    if (key === 'libraries') return undefined;
    return typeof value === 'string' && /^(?:x"\w*"|\d+L)$/.test(value) ? parseLiteral(value) : value;
  });
}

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
