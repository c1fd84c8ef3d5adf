import './buffer.js';
import { createAmount, createKeyStoreInteractor } from '@chromia/ft4';
import { connect, errorCode } from 'latchkey/provider';
import { createClient } from 'postchain-client';

/** Pays from the user's account, in the first asset that it holds. */
async function pay({ node, iid, wallet: url, key, recipient, amount }) {
  const client = await createClient({ nodeUrlPool: node, blockchainIid: Number(iid) });
  const chain = client.config.blockchainRid;

  const wallet = await connect({ name: 'Example dapp', chain, url, fallbackKey: key });
  const interactor = createKeyStoreInteractor(client, wallet.keyStore());
  const { id } = wallet.accounts[0] ?? (await interactor.getAccounts())[0];
  const { account } = await interactor.getSession(id);

  const [{ asset }] = (await account.getBalances()).data;
  const { receipt } = await account.transfer(recipient, asset.id, createAmount(amount, asset.decimals));
  return `${receipt.status}: ${receipt.transactionRid.toString('hex').toUpperCase()}`;
}

const form = document.querySelector('form');
form.addEventListener('submit', async (event) => {
  event.preventDefault();
  form.elements.result.value = 'Working…';
  form.elements.result.value = await pay(Object.fromEntries(new FormData(form))).catch(
    (error) => `Not paid: ${errorCode(error) ?? error.message}`,
  );
});
