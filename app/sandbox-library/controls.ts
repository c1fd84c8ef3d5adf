import { randomBytes } from 'node:crypto';
import { ChainClient } from '../../main/postchain/client.ts';
import { signDigest } from '../../main/postchain/signature.ts';
import { encodeTransaction, nop, transactionRid } from '../../main/postchain/transaction.ts';
import type { Sandbox } from '../../main/sandbox/sandbox.ts';
import { detectLibrary, openTokens } from '../../main/tokens/library.ts';
import { momentAfter } from '../../main/tokens/rules.ts';
import { signerIdOf } from '../../main/vault/derivation.ts';
import { fromHex, fromTypedHex, toHex } from '../../shared/bytes.ts';
import { soleOwner } from '../../shared/descriptors.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import type { SandboxControls } from './types.ts';

/** What a developer's test can do to a sandbox, with the arguments checked: such a test may have no types. */
export function controlsOf(sandbox: Sandbox): SandboxControls {
  const holds = new Map<number, { release(): void }>();
  const dapps = sandbox.chains.filter(({ library }) => library !== null);

  function chainAt(wanted = sandbox.chains[0]?.iid) {
    const chain = sandbox.chains.find(({ iid }) => iid === wanted);
    if (chain) return chain;
    throw new LatchkeyError(`The sandbox has no chain ${wanted}.`);
  }

  function unheld(wanted: number | undefined) {
    const chain = chainAt(wanted);
    if (holds.has(chain.iid))
      throw new LatchkeyError(`Chain ${chain.iid} is held. Call releaseBlocks first.`);
    return chain;
  }

  async function fund(accountId: string, iid?: number): Promise<void> {
    const response = await fetch(`${sandbox.url}/sandbox/faucet/${unheld(iid).rid}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ accountId: toHex(fromTypedHex(String(accountId))) }),
    });
    if (!response.ok) throw new LatchkeyError(`The faucet refused: ${await response.text()}`);
  }

  return {
    fund,

    async fundedAccount(iid) {
      const { rid: chainRid } = unheld(iid);
      const client = new ChainClient({ nodeUrls: sandbox.url, chainRid, statusPollInterval: 5 });
      const tokens = openTokens(client, await detectLibrary(client));
      const privateKey = randomBytes(32);
      const publicKey = signerIdOf(privateKey, 'chromia');
      const main = soleOwner(publicKey);
      const [hashVersion, last] = await Promise.all([client.hashVersion(), client.lastBlock()]);
      const context = { held: new Set([publicKey]), hashVersion, moment: momentAfter(last) };
      const { operations } = await tokens.registrar.plan({ kind: 'open', main }, context);
      const body = { chainRid, operations: [...operations, nop()], signers: [fromHex(publicKey)] };
      const signature = signDigest(fromHex(transactionRid(body, hashVersion)), privateKey);
      await client.send(encodeTransaction({ ...body, signatures: [signature] }));

      const id = tokens.registrar.accountIdFor(main);
      await fund(id, iid);
      const [given] = await tokens.balances(id);
      if (!given) throw new Error('The faucet gave nothing.');
      const asset = { id: given.asset.id, symbol: given.asset.symbol, decimals: given.asset.decimals };
      return { id, chainRid, privateKey: toHex(privateKey), publicKey, asset, balance: given.amount };
    },

    async advanceClock(milliseconds) {
      sandbox.advanceClock(count(milliseconds, 'The time'));
      for (const { iid } of dapps) if (!holds.has(iid)) sandbox.buildBlocks(iid);
    },

    buildBlocks: async (blocks = 1, iid) => sandbox.buildBlocks(chainAt(iid).iid, count(blocks, 'The count')),

    async holdBlocks(wanted) {
      const { iid } = chainAt(wanted);
      holds.set(iid, sandbox.holdBlocks(iid));
    },

    async releaseBlocks(wanted) {
      const { iid } = chainAt(wanted);
      holds.get(iid)?.release();
      holds.delete(iid);
    },
  };
}

function count(value: number, what: string): number {
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new LatchkeyError(`${what} must be a whole number, and not below zero.`);
}
