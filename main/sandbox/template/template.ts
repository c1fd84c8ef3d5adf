import { dirname } from 'node:path';
import { ChainRid } from '../../../shared/ids.ts';
import { type ChainDefinition, fixedRid } from '../chain/definition.ts';
import { configured } from './configuration.ts';
import { attribute, childrenOf, type Element, readXml } from './elements.ts';

/** The chains of a `config.template.xml`. What it says of nodes and tests is not for the sandbox. */
export function readTemplate(path: string): ChainDefinition[] {
  const run = readXml(path);
  if (run.name !== 'run') run.refuse('is not the <run> with which a config.template.xml begins');
  const wipe = run.attributes['wipe-db'] ?? 'false';
  if (wipe !== 'true' && wipe !== 'false') run.refuse('must have wipe-db="true" or wipe-db="false"');
  const chains = childrenOf(run, 'nodes', 'chains', 'test')
    .filter(({ name }) => name === 'chains')
    .flatMap((list) => childrenOf(list, 'chain'));
  if (chains.length === 0) run.refuse('has no <chain> in its <chains>');
  return chains.map((chain) => ({ ...toChain(chain, dirname(path)), isWipedAtStart: wipe === 'true' }));
}

function toChain(chain: Element, folder: string): ChainDefinition {
  const [name, iid, { brid }] = [attribute(chain, 'name'), count(chain, 'iid'), chain.attributes];
  const rid =
    ChainRid.safeParse(brid ?? fixedRid(name, iid)).data ??
    chain.refuse('must have 64 hex digits as its brid');
  const configs = childrenOf(chain, 'config', 'test').filter((child) => child.name === 'config');
  const [first, ...updates] = configs
    .map((config) => ({ height: count(config, 'height'), ...configured(config, { iid, name, rid }, folder) }))
    .sort((a, b) => a.height - b.height);
  if (first?.height !== 0) return chain.refuse('needs a <config height="0">');
  const twice = updates.find(({ height }, i) => height === (updates[i - 1] ?? first).height);
  if (twice) chain.refuse(`has two configurations at height ${twice.height}`);
  return { ...first, updates };
}

function count(element: Element, name: string): number {
  const given = attribute(element, name).trim();
  return /^\d{1,15}$/.test(given)
    ? Number(given)
    : element.refuse(`must have a whole number from 0 as its ${name}`);
}
