import { dappWith } from './dapp.js';

window.dapp = dappWith((ft4) => ft4.createWeb3ProviderEvmKeyStore(window.ethereum));
