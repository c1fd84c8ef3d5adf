import { expect, test } from 'vitest';
import { ChainClient } from '../../../main/postchain/client.ts';
import { readStructure } from '../../../main/postchain/structure.ts';
import { findCallable, typeName } from '../../../shared/rell.ts';
import { queries, startNode } from '../../support/nodes.ts';
import { recordedAnswer, structureFrom } from '../../support/structures.ts';

const signatureOf = ({ parameters }) => parameters.map(({ name, type }) => `${name}: ${typeName(type)}`);

test.each(['probe', 'ft4-1.0.0', 'ft4-1.1.0'])(
  '%s has the mount names that the node lists, and every type that they use is understood',
  async (dapp) => {
    const { callables, structs } = await structureFrom(recordedAnswer(dapp));
    const listed = recordedAnswer(dapp, 'mount names');
    const mounts = (wanted) => callables.filter(({ kind }) => kind === wanted).map(({ mount }) => mount);
    expect(mounts('query').sort()).toEqual(listed.queries.sort());
    expect(mounts('operation').sort()).toEqual(listed.operations.sort());

    const kinds = new Set();
    const visit = (key, value) => {
      if (key === 'kind') kinds.add(value);
      return value?.kind === 'struct' ? structs.get(value.name).map(({ type }) => type) : value;
    };
    JSON.stringify(callables, visit);
    expect(kinds).toContain('enum');
    expect(kinds).not.toContain('opaque');
  },
);

test("the probe's types are those of its Rell source", async () => {
  const structure = await structureFrom(recordedAnswer('probe'));
  const typed = findCallable(structure, 'operation', 'typed');
  expect(signatureOf(typed).join(', ')).toBe(
    'i: integer, b: big_integer, t: text, bytes: byte_array, flag: boolean, c: color, p: point',
  );
  expect(typed.parameters[5].type.values).toEqual(['red', 'green']);
  expect(typeName(findCallable(structure, 'query', 'shapes').result)).toContain(
    '(named: (a: integer, b: text), unnamed: (integer, text), text_map: map<text, integer>,',
  );
});

test("the root module's types have no prefix, and a type from a later Rell does no harm", async () => {
  const types = ['shade', { type: 'virtual', value: 'text' }, { type: 'matrix' }, 'complex'];
  const parameters = types.map((type, i) => ({ name: `p${i}`, type }));
  const root = { enums: { shade: { values: [] } }, operations: { paint: { mount: 'paint', parameters } } };
  const { callables } = await structureFrom({ modules: { '': root } });
  expect(callables[0].parameters.map(({ type }) => type.kind)).toEqual([
    'enum',
    'opaque',
    'opaque',
    'opaque',
  ]);
});

test('a chain that runs no Rell has an empty structure', async () => {
  const { url } = await startNode(queries({}));
  const { callables } = await readStructure(new ChainClient({ nodeUrls: [url], chainRid: '11'.repeat(32) }));
  expect(callables).toEqual([]);
});
