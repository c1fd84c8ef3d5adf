import { describe, expect, test } from 'vitest';
import { createIccfProof, openDirectory, TransactionBuilder } from '../../main/postchain/index.ts';
import { toHex } from '../../shared/bytes.ts';
import { startNetwork } from '../support/network.ts';
import { officialClients } from '../support/postchain-client.ts';

describe.each(officialClients)('postchain-client %s', (_, { createClient, createIccfProofTx, gtx }) => {
  test.each([
    [1, 'neighbour', false, 3],
    [2, 'neighbour', true, 6],
    [1, 'stranger', false, 6],
    [2, 'stranger', false, 6],
  ])(
    'builds the same iccf_proof from a version %i chain for a %s (forced: %s)',
    async (version, target, force, count) => {
      const network = await startNetwork({ sourceVersion: version });
      const { node, source } = network;
      const [rid, hash] = [Buffer.from(source.entry.rid, 'hex'), Buffer.from(source.entry.hash)];

      const client = await createClient({ nodeUrlPool: node.url, blockchainIid: 0 });
      const { iccfTx } = await createIccfProofTx(
        client,
        rid,
        hash,
        [],
        source.rid,
        network[target],
        [],
        force,
        version,
      );
      const operations = iccfTx.operations.map(({ name, args }) => ({ opName: name, args }));
      const theirs = gtx.serialize({
        blockchainRid: Buffer.from(network[target], 'hex'),
        operations,
        signers: [],
        signatures: [],
      });

      const { operation } = await createIccfProof(await openDirectory({ nodeUrls: node.url }), {
        sourceChain: source.rid,
        transactionRid: rid,
        targetChain: network[target],
        acrossClusters: force,
      });
      const ours = new TransactionBuilder(network[target], version).addOperation(
        operation.name,
        ...operation.args,
      );
      expect(operation.args).toHaveLength(count);
      expect(toHex(ours.encode())).toBe(toHex(theirs));
    },
  );
});
