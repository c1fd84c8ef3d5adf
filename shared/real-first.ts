import type { NetworkKind } from './contract/networks.ts';

/** The kinds of network, from that whose tokens matter most. */
export const REAL_FIRST: NetworkKind[] = ['mainnet', 'custom', 'testnet', 'sandbox'];
