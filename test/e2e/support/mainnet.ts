// Serves a network that passes for mainnet, and prints its address.
import { startSandbox } from '../../../main/sandbox/sandbox.ts';
import { mainnetChains } from '../../support/public-network.ts';

console.log((await startSandbox({ chains: mainnetChains() })).url);
