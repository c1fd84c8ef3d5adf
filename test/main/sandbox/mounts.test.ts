import { expect, test } from 'vitest';
import { readStructure } from '../../../main/postchain/structure.ts';
import { Module } from '../../../main/sandbox/dapp/module.ts';
import { text } from '../../../main/sandbox/dapp/types.ts';
import { clientOf, recordedDapp, testSandbox } from '../../support/sandbox.ts';

test("a module's queries answer under the names that namespaces and @mount give them", async () => {
  const main = new Module('main');
  const nested = main.namespace('foo').namespace('bar');
  const mounted = main.namespace('ns', 'a.b.c');
  const library = new Module('lib.shop', 'apps.');
  const declared = [
    [nested, 'plain', 'main:foo.bar.plain', 'foo.bar.plain'],
    [mounted, 'inner', 'main:ns.inner', 'a.b.c.inner'],
    [mounted, { name: 'down', mount: '.d.user' }, 'main:ns.down', 'a.b.c.d.user'],
    [mounted, { name: 'up', mount: '^^.x.user' }, 'main:ns.up', 'a.x.user'],
    [mounted, { name: 'own', mount: 'foo.' }, 'main:ns.own', 'foo.own'],
    [library, 'stock', 'lib.shop:stock', 'apps.shop.stock'],
  ];
  for (const [part, named, definition] of declared) part.query(named, {}, text, () => definition);

  const chain = { ...recordedDapp('probe'), modules: [nested, mounted, library] };
  const client = clientOf(await testSandbox({ chains: [chain] }), chain.iid);
  const { callables } = await readStructure(client);
  for (const [, , definition, mount] of declared) {
    expect(await client.query(mount)).toBe(definition);
    expect(callables).toContainEqual(expect.objectContaining({ mount, definition }));
  }
});
