import { expect, test } from 'vitest';
import { prints, runAsDependent } from '../../support/command.ts';

test("latchkey/provider loads on plain Node, fits the official clients' types, and exports three names", async () => {
  const program = `
    import type * as ft4 from '@chromia/ft4';
    import * as provider from 'latchkey/provider';
    import type { IClient, SignatureProvider } from 'postchain-client';

    export async function types(wallet: provider.Wallet, client: IClient, storeOf: typeof ft4.createInMemoryFtKeyStore) {
      const signing: SignatureProvider = wallet.signatureProvider();
      const keys: ft4.FtKeyStore | ft4.EvmKeyStore = wallet.keyStore();
      const logins: ft4.LoginKeyStore = wallet.loginKeyStore(storeOf);
      const consent = await wallet.evmConsent([{ name: 'a' }, { name: 'b' }]);
      await client.sendTransaction({ operations: [consent], signers: [] });
      // @ts-expect-error A signature provider is no key store.
      const wrong: ft4.KeyStore = signing;
    }
    console.log(process.versions.electron, Object.keys(provider).join());`;
  expect(await runAsDependent(program, [], ['@chromia', 'postchain-client'])).toEqual(
    prints('undefined BridgeError,connect,errorCode\n'),
  );
});
