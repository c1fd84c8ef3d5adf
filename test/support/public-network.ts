import { Module } from '../../main/sandbox/dapp/module.ts';
import { bytes } from '../../main/sandbox/dapp/types.ts';
import { systemChainsOf } from '../../main/sandbox/network/system-chains.ts';
import { practiceChainsOf } from '../../main/sandbox/practice-chains.ts';
import { PRESETS } from '../../main/wallet/chains/presets.ts';
import { fromHex } from '../../shared/bytes.ts';

/** For the option `chains`: a network that passes for mainnet, on which these are the economy and the token chain. */
export function mainnetChains([economy, tokens] = practiceChainsOf()) {
  const naming = new Module('naming');
  naming.query('get_economy_chain_rid', {}, bytes, () => fromHex(economy.rid));
  naming.query('get_token_chain_rid', {}, bytes, () => fromHex(tokens.rid));
  const [directory, ...anchoring] = systemChainsOf('mainnet');
  const rid = PRESETS.find(({ id }) => id === 'mainnet').directoryRid;
  return [economy, tokens, { ...directory, rid, modules: [naming, ...directory.modules] }, ...anchoring];
}

/** The nodes are replaced first, so that nothing but the sandbox is asked. */
export async function turnOnMainnet({ call }, sandbox) {
  await call('networks.update', { id: 'mainnet', nodes: sandbox.url });
  await call('networks.setEnabled', { id: 'mainnet', enabled: true });
}
