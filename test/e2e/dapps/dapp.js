import '../../../docs/example-dapp/buffer.js';
import * as ft4 from '@chromia/ft4';
import { createClient, gtv } from 'postchain-client';

const bytes = (hex) => Buffer.from(hex, 'hex');

/** What today's dapps do, knowing nothing of Latchkey. `findKeyStore` gives ft4's key store for the user's wallet. */
export function dappWith(findKeyStore) {
  let keyStore;
  let accountId;
  const clientOf = ({ node, rid, hashVersion }) =>
    createClient({
      nodeUrlPool: node,
      blockchainRid: rid,
      merkleHashVersion: hashVersion,
      dappStatusPolling: { interval: 100, count: 600 },
    });
  const interactorOf = async (chain) => ft4.createKeyStoreInteractor(await clientOf(chain), keyStore);
  const sessionOf = async (chain) => (await interactorOf(chain)).getSession(accountId);
  const config = { flags: ['T'], rules: ft4.ttlLoginRule(ft4.hours(2)) };
  const hex = (id) => id.toString('hex').toUpperCase();
  const actions = {
    async connect(input) {
      keyStore = await findKeyStore(ft4, input);
      accountId = gtv.gtvHash(keyStore.id, 2);
      return hex(keyStore.id);
    },
    async register({ withLogin, ...chain }) {
      const main = ft4.createSingleSigAuthDescriptorRegistration(['A', 'T'], keyStore.id);
      const strategy = ft4.registrationStrategy.open(main, withLogin ? { config } : null);
      return hex((await ft4.registerAccount(await clientOf(chain), keyStore, strategy)).session.account.id);
    },
    async logIn(chain) {
      const loginKeyStore = ft4.createInMemoryLoginKeyStore();
      await (await interactorOf(chain)).login({ accountId, config, loginKeyStore });
      return hex((await loginKeyStore.getKeyStore(accountId)).id);
    },
    async transfer({ to, asset, amount, ...chain }) {
      const { account } = await sessionOf(chain);
      performance.mark('transfer');
      return (await account.transfer(bytes(to), bytes(asset), ft4.createAmount(amount, 6))).receipt.status;
    },
    async stake({ asset, ...chain }) {
      return (await (await sessionOf(chain)).call(ft4.op('workshop.stake', bytes(asset), 3_000_000n))).receipt
        .status;
    },
  };
  /** A failure is given as the code that the wallet's provider gave. */
  return (action, input) =>
    actions[action](input).catch((error) => {
      const cause = error.originalError ?? error;
      return { code: cause.info?.error?.code ?? cause.code, message: String(cause) };
    });
}
