import { dappWith } from './dapp.js';

window.dapp = dappWith(() => window.ethereum);
