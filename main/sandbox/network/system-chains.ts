import { type ChainDefinition, ridIn, STANDARD_OPERATIONS } from '../chain/definition.ts';
import type { Module } from '../dapp/module.ts';
import { anchoring } from './anchoring.ts';
import { directory } from './directory.ts';

function systemChain(
  sandbox: string | undefined,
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
  return { iid, name, role, rid: ridIn(sandbox, iid), library: null, modules: [module], configuration };
}

export const systemChainsOf = (sandbox: string | undefined) => [
  systemChain(sandbox, 0, 'Directory', 'directory', directory),
  systemChain(sandbox, 1000, 'Cluster anchoring', 'cluster anchoring', anchoring),
  systemChain(sandbox, 1001, 'System anchoring', 'system anchoring', anchoring),
];
