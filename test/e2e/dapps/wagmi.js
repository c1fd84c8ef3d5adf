import { connect, createConfig, custom, signMessage } from '@wagmi/core';
import { dappWith } from './dapp.js';

// No Ethereum node is ever asked.
const sepolia = { id: 11155111, name: 'Sepolia', nativeCurrency: {}, rpcUrls: { default: { http: [] } } };
const config = createConfig({ chains: [sepolia], transports: { [sepolia.id]: custom({ request() {} }) } });

window.dapp = dappWith(async (ft4) => {
  const connector = config.connectors.find(({ name }) => name === 'Latchkey');
  await connect(config, { connector, chainId: sepolia.id });
  return ft4.createWeb3ProviderEvmKeyStore(await connector.getProvider());
});
window.wagmi = { config, signMessage: (message) => signMessage(config, { message }) };
