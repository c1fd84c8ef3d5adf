import { createRequire } from 'node:module';
import { vi } from 'vitest';
import { chainOf } from './sandbox.ts';

// As CommonJS, so that both share Node's Buffer and one copy of postchain-client.
const require = createRequire(import.meta.url);
export const ft4 = require('@chromia/ft4');
const { createClient, encryption } = require('postchain-client');

/** @chromia/ft4's session for a key's account, which is opened first if need be. It finds chains by the directory. */
export async function officialSession(sandbox, iid, privateKey) {
  for (const level of ['log', 'warn']) vi.spyOn(console, level).mockImplementation(() => {});
  const blockchainRid = chainOf(sandbox, iid).rid;
  const client = await createClient({ directoryNodeUrlPool: sandbox.url, blockchainRid });
  const keyStore = ft4.createInMemoryFtKeyStore(encryption.makeKeyPair(Buffer.from(privateKey)));
  const interactor = ft4.createKeyStoreInteractor(client, keyStore);
  const [account] = await interactor.getAccounts();
  if (account) return interactor.getSession(account.id);
  const main = ft4.createSingleSigAuthDescriptorRegistration(['A', 'T'], keyStore.id);
  return (await ft4.registerAccount(client, keyStore, ft4.registrationStrategy.open(main))).session;
}
