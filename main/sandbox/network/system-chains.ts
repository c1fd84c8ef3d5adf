import { type ChainDefinition, fixedRid, STANDARD_OPERATIONS } from '../chain/definition.ts';
import type { Module } from '../dapp/module.ts';
import { anchoring } from './anchoring.ts';
import { directory } from './directory.ts';

function systemChain(
  iid: number,
  name: string,
  role: ChainDefinition['role'],
  module: Module,
): ChainDefinition {
  const rell = { modules: [module.name], moduleArgs: {} };
  const configuration = {
    features: { merkle_hash_version: 2 as const },
    gtx: { modules: [STANDARD_OPERATIONS], rell },
  };
  return { iid, name, role, rid: fixedRid(iid), library: null, modules: [module], configuration };
}

export const systemChains = [
  systemChain(0, 'Directory', 'directory', directory),
  systemChain(1000, 'Cluster anchoring', 'cluster anchoring', anchoring),
  systemChain(1001, 'System anchoring', 'system anchoring', anchoring),
];
