import { describe, expect, test, vi } from 'vitest';
import { officialClients } from '../support/postchain-client.ts';
import { faucet, testSandbox } from '../support/sandbox.ts';

// The official client logs each thing that it misses here, as it did on the recorded node: features, a directory.
for (const level of ['log', 'warn']) vi.spyOn(console, level).mockImplementation(() => {});

describe.each(officialClients)('postchain-client %s', (_, { createClient, encryption, gtv }) => {
  test.each([1, 2])('registers, transfers and reads history on hash version %i', async (version) => {
    const sandbox = await testSandbox();
    const client = await createClient({ nodeUrlPool: sandbox.url, blockchainIid: version });
    const [alice, bob] = [3, 4].map((seed) => {
      const signer = encryption.makeKeyPair(Buffer.alloc(32, seed));
      const descriptor = [0, [['A', 'T'], signer.pubKey], null];
      const send = (...calls) => {
        const operations = calls.map(([name, ...args]) => ({ name, args }));
        return client.signAndSendUniqueTransaction({ operations, signers: [signer.pubKey] }, signer);
      };
      return { descriptor, send, id: gtv.gtvHash(signer.pubKey, version) };
    });
    for (const { send, descriptor } of [alice, bob]) {
      await send(['ft4.ras_open', descriptor, null], ['ft4.register_account']);
    }
    await faucet(sandbox, alice.id, version);
    const paging = { page_size: null, page_cursor: null };
    const [token] = (await client.query('ft4.get_all_assets', paging)).data;
    const auth = ['ft4.ft_auth', alice.id, gtv.gtvHash(alice.descriptor, version)];

    const { transactionRid } = await alice.send(auth, ['ft4.transfer', bob.id, token.id, 25n]);
    await expect(alice.send(auth, ['ft4.transfer', bob.id, token.id, 10n ** 12n])).rejects.toThrow('too low');
    // An operation whose one argument is a list hashes differently in the two versions.
    await alice.send(auth, ['ft4.add_auth_descriptor', [0, [['T'], alice.descriptor[1][1]], null]]);

    const history = await client.query('ft4.get_transfer_history', {
      account_id: bob.id,
      filter: [null],
      ...paging,
    });
    expect(history.data).toMatchObject([{ delta: 25n, is_input: 0, tx_rid: transactionRid }]);
    const { txHash, blockHeight } = await client.getTransactionInfo(transactionRid);
    expect((await client.getConfirmationProof(transactionRid)).hash).toEqual(txHash);
    expect((await client.getBlockInfo(blockHeight)).transactions).toMatchObject([{ rid: transactionRid }]);
  });
});
