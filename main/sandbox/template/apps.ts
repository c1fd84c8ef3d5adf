import type { ChainDefinition, ChainIdentity } from '../chain/definition.ts';
import { Module } from '../dapp/module.ts';
import { text } from '../dapp/types.ts';
import { practiceApps } from '../practice-chains.ts';

const secondVersion = new Module('v0_0_2');
secondVersion.query('get_version', {}, text, () => '0.0.2');

function updated(identity: ChainIdentity): ChainDefinition {
  const first = practiceApps.classic(identity);
  return { ...first, modules: [...first.modules, secondVersion] };
}

/**
 * The entry modules that a template can name, since the sandbox compiles no Rell. The last three are the dapp
 * of Chromia's tutorial on updating a chain, whose root module is its latest version.
 */
export const APPS = new Map<string, (identity: ChainIdentity) => ChainDefinition>([
  ...Object.entries(practiceApps),
  ['v0_0_1', practiceApps.classic],
  ['v0_0_2', updated],
  ['', updated],
]);
