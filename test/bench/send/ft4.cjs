// node ft4.cjs KEY_FILE NODE IID RECIPIENT ASSET AMOUNT    the shortest script that pays with the official clients
const { readFileSync } = require('node:fs');
const { createAmount, createInMemoryFtKeyStore, createKeyStoreInteractor } = require('@chromia/ft4');
const { createClient, encryption } = require('postchain-client');

async function pay(keyFile, nodeUrlPool, iid, recipient, asset, amount) {
  const client = await createClient({ nodeUrlPool, blockchainIid: Number(iid) });
  const keyPair = encryption.makeKeyPair(Buffer.from(readFileSync(keyFile, 'utf8'), 'hex'));
  const interactor = createKeyStoreInteractor(client, createInMemoryFtKeyStore(keyPair));
  const [{ id }] = await interactor.getAccounts();
  const { account } = await interactor.getSession(id);
  const { receipt } = await account.transfer(recipient, asset, createAmount(amount, 6));
  console.log(receipt.status);
}

void pay(...process.argv.slice(2));
