import { firstFreeName } from '../../../shared/names.ts';
import type { Calls } from '../calls.ts';
import { BrowserWalletError } from '../key-store/browser-wallets.ts';
import type { KeyDependencies } from './dependencies.ts';

export function browserCalls({ store, keyStore, sync, announce }: KeyDependencies): Calls<'browser'> {
  const { browserWallets } = keyStore;
  return {
    async 'browser.connect'() {
      const id = await browserWallets.askAddress();
      const name = firstFreeName('Browser wallet', await store.keys.list());
      if (!(await store.keys.add({ id, name, origin: { kind: 'browser' } }))) {
        throw new BrowserWalletError(
          `This wallet has ${id} already. To connect another address, choose it in the browser wallet first.`,
        );
      }
      announce('keys', 'accounts', 'access', 'proposals');
      await sync.refreshAll();
      return id;
    },

    async 'browser.disconnect'({ id }) {
      await store.keys.removeBrowserWallet(id);
      announce('keys', 'accounts', 'access', 'proposals');
    },

    'browser.waiting': () => browserWallets.waiting,
    'browser.cancel': () => browserWallets.cancel(),
  };
}
