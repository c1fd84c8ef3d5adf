import { describe, expect, test } from 'vitest';
import { createIccfProof, openDirectory, TransactionBuilder } from '../../main/postchain/index.ts';
import { toHex } from '../../shared/bytes.ts';
import { officialClients } from '../support/postchain-client.ts';
import { chainOf, testSandbox } from '../support/sandbox.ts';

// Told to wait for less, the client still goes on asking after it has answered.
const sendAnchored = (client, transaction) =>
  client.sendTransaction(transaction, true, undefined, 'systemAnchoring');

describe.each(officialClients)('postchain-client %s', (_, { createClient, createIccfProofTx, gtx }) => {
  test.each([
    [1, false, 3],
    [1, true, 6],
    [2, true, 6],
  ])(
    "finds chain %i through the sandbox's directory, and builds our iccf_proof (forced: %s), which is taken",
    async (iid, force, count) => {
      const sandbox = await testSandbox({ nodes: 2 });
      const [source, target] = [chainOf(sandbox, iid).rid, chainOf(sandbox, 3 - iid).rid];
      const discover = (blockchainRid) => createClient({ directoryNodeUrlPool: sandbox.url, blockchainRid });
      const client = await discover(source);
      expect(client.config.endpointPool.map(({ url }) => url).sort()).toEqual(sandbox.urls.toSorted());
      const { transactionRid } = await sendAnchored(
        client,
        client.addNop({ operations: [{ name: 'tick', args: [] }], signers: [] }),
      );
      const { txHash } = await client.getTransactionInfo(transactionRid);

      const system = await createClient({ nodeUrlPool: sandbox.url, blockchainIid: 0 });
      // Each practice chain's number is its hash version too.
      const { iccfTx } = await createIccfProofTx(
        system,
        transactionRid,
        txHash,
        [],
        source,
        target,
        [],
        force,
        iid,
      );
      const operations = iccfTx.operations.map(({ name, args }) => ({ opName: name, args }));
      const theirs = gtx.serialize({
        blockchainRid: Buffer.from(target, 'hex'),
        operations,
        signers: [],
        signatures: [],
      });

      const { operation } = await createIccfProof(await openDirectory({ nodeUrls: sandbox.url }), {
        sourceChain: source,
        transactionRid,
        targetChain: target,
        acrossClusters: force,
      });
      const ours = new TransactionBuilder(target, 3 - iid).addOperation(operation.name, ...operation.args);
      expect(operation.args).toHaveLength(count);
      expect(toHex(ours.encode())).toBe(toHex(theirs));

      const proving = { operations: [...iccfTx.operations, { name: 'tick', args: [] }], signers: [] };
      expect((await sendAnchored(await discover(target), proving)).status).toBe('systemAnchored');
    },
  );
});
