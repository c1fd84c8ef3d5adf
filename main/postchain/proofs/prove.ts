import * as z from 'zod';
import { TxRid } from '../../../shared/ids.ts';
import type { ChainClient } from '../client.ts';
import type { Directory } from '../directory.ts';
import { NodeError } from '../errors.ts';
import { GRACE } from '../nodes/attempts.ts';
import { type Cancellable, type RidInput, toRid } from '../options.ts';
import { ignoreNodeError } from '../polling.ts';
import { bytes } from '../shapes.ts';
import { InvalidProofError } from './errors.ts';
import { decodeProof, type ProvenTransaction, verifyProof } from './verify.ts';

export interface ProveOptions extends Cancellable {
  /** Names the chain's signers. Without one, the chain's own nodes do, and so vouch for themselves. */
  directory?: Directory | undefined;
}

/** Fetches a transaction and its proof, and verifies them. Null if the transaction is in no block. */
export async function proveTransaction(
  client: ChainClient,
  input: RidInput,
  { directory, signal }: ProveOptions = {},
): Promise<ProvenTransaction | null> {
  const rid = toRid(TxRid, input);
  const { chainRid } = client;

  const proveFrom = async (source: ChainClient) => {
    const proof = await source.confirmationProof(rid, { signal });
    const info = proof && (await source.transactionInfo(rid, { signal }));
    if (!proof || !info) return null;
    const { height, extra } = decodeProof(proof).header;
    const [signers, hashVersion] = await Promise.all([
      directory ? directory.signers(chainRid, height, { signal }) : configuredSigners(client, height, signal),
      'merkle_hash_version' in extra ? undefined : client.hashVersion({ height, signal }),
    ]);
    const proven = verifyProof({ chainRid, data: info.data, proof, signers, hashVersion });
    if (proven.rid !== rid) throw new InvalidProofError('it is of another transaction');
    return proven;
  };

  try {
    return await proveFrom(client);
  } catch (error) {
    if (error instanceof NodeError || client.settings.strategy === 'single-endpoint') throw error;
    // One node's bad proof must not hide another's good one.
    const proven = await fromAnyNode(client, await client.nodes({ signal }), proveFrom);
    if (proven) return proven;
    throw error;
  }
}

/** Asks all nodes at once for the first that has it. Once most have not, the rest are not waited out. */
async function fromAnyNode<T>(
  client: ChainClient,
  nodes: string[],
  ask: (source: ChainClient) => Promise<T | null>,
): Promise<T | null> {
  const done = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  let left = nodes.length;
  try {
    return await new Promise((resolve, reject) => {
      const count = (found: T | null) => {
        if (found || --left === 0 || done.signal.aborted) resolve(found);
        else if (left < nodes.length / 2)
          timer ??= setTimeout(resolve, client.settings.timeout * GRACE, null);
      };
      for (const node of nodes) ask(client.on(node, done)).catch(ignoreNodeError).then(count, reject);
    });
  } finally {
    clearTimeout(timer);
    done.abort();
  }
}

export async function configuredSigners(client: ChainClient, height: number, signal?: AbortSignal) {
  const signers = z.array(bytes).safeParse((await client.configuration({ height, signal }))?.signers);
  if (signers.success) return signers.data;
  throw new InvalidProofError("the chain's configuration names no signers");
}
