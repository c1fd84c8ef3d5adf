import { createRequire } from 'node:module';
import { expect, test, vi } from 'vitest';
import { soleOwner } from '../../shared/descriptors.ts';
import { chainOf, faucet, testSandbox } from '../support/sandbox.ts';
import { startWallet } from '../support/wallet.ts';

// As CommonJS, so that both share Node's Buffer and one copy of postchain-client.
const require = createRequire(import.meta.url);
const ft4 = require('@chromia/ft4');
const { createClient, encryption } = require('postchain-client');

for (const level of ['log', 'warn']) vi.spyOn(console, level).mockImplementation(() => {});

test.for([
  ['chromia', ft4.createInMemoryFtKeyStore],
  ['evm', ft4.createInMemoryEvmKeyStore],
])(
  '@chromia/ft4 uses an account and a descriptor that the wallet made for a %s key',
  async ([kind, keyStoreOf]) => {
    const sandbox = await testSandbox();
    const wallet = await startWallet();
    await wallet.create();
    const chainRid = await wallet.call('networks.addChain', {
      url: sandbox.url,
      chain: chainOf(sandbox).rid,
      name: 'Shared',
    });
    const [owner, spender] = [await wallet.newKey(kind), await wallet.newKey(kind)];
    const account = await wallet.register(chainRid, owner);
    await faucet(sandbox, account.accountId);
    const rules = [
      { variable: 'op_count', operator: 'le', value: 2n },
      { variable: 'block_time', operator: 'lt', value: BigInt(Date.now() + 3_600_000) },
    ];
    const change = { kind: 'add', descriptor: { ...soleOwner(spender), flags: ['T'], rules } };
    await wallet.confirm(await wallet.call('access.change', { account, change }));

    const client = await createClient({ nodeUrlPool: sandbox.url, blockchainIid: 1 });
    async function interactorOf(id) {
      const secret = await wallet.call('keys.revealKey', { id, passphrase: null });
      return ft4.createKeyStoreInteractor(
        client,
        keyStoreOf(encryption.makeKeyPair(Buffer.from(secret, 'hex'))),
      );
    }
    const descriptors = async () => (await wallet.call('access.show', { account })).descriptors;

    const bySpender = await interactorOf(spender);
    const [{ id }] = await bySpender.getAccounts();
    expect(id.toString('hex').toUpperCase()).toBe(account.accountId);
    const session = await bySpender.getSession(id);
    const [{ asset }] = (await session.account.getBalances()).data;
    await session.account.burn(asset.id, ft4.createAmount(1, 6));
    expect((await descriptors())[1].uses).toEqual({ left: 1n, of: 2n });

    const { logout } = await (await interactorOf(owner)).login({ accountId: id });
    expect((await descriptors())[2]).toMatchObject({
      flags: [],
      state: 'active',
      holders: [{ held: false }],
    });
    await logout();
    expect(await descriptors()).toHaveLength(2);
  },
);
