import { expect, test } from 'vitest';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { recording } from '../../support/recordings.ts';
import { clientOf, recordedDapp, testSandbox } from '../../support/sandbox.ts';

/** What the real node and the twin answer to one recorded query. */
async function answers(file, dapp, stepName) {
  const step = recording(`app-structure/${file}`).find(({ step }) => step === stepName);
  const [name, args] = decodeGtv(fromHex(step.requestBodyHex));
  const chain = recordedDapp(dapp);
  const twin = await clientOf(await testSandbox({ chains: [chain] }), chain.iid).query(name, args);
  return { real: decodeGtv(fromHex(step.responseBodyHex)), twin };
}

test.each(['app structure as GTV', 'mount names', 'module arguments'])(
  "the probe's %s is as recorded",
  async (step) => {
    const { real, twin } = await answers('probe', 'probe', step);
    expect(twin).toEqual(real);
  },
);

test.each([
  ['ft4-1.1.0', 'ft4'],
  ['ft3', 'ft3'],
])('the module arguments of %s, with their defaults filled in, are as recorded', async (file, dapp) => {
  const { real, twin } = await answers(file, dapp, 'module arguments');
  expect(twin).toEqual(real);
});

const callables = ({ modules }) =>
  Object.values(modules).flatMap(({ name, operations = {}, queries = {} }) =>
    Object.entries({ ...operations, ...queries }).map(([key, value]) => [`${name}:${key}`, value]),
  );

test('FT3 has exactly the recorded operations and queries, and each of its structs is as recorded', async () => {
  const { real, twin } = await answers('ft3', 'ft3', 'app structure as GTV');
  expect(Object.fromEntries(callables(twin))).toEqual(Object.fromEntries(callables(real)));
  for (const name of ['lib.ft3.account', 'lib.ft3.core']) {
    expect(real.modules[name].structs).toMatchObject(twin.modules[name].structs);
  }
});

test('every FT4 operation and query has the recorded module and types', async () => {
  const { real, twin } = await answers('ft4-1.1.0', 'ft4', 'app structure as GTV');
  const offered = Object.fromEntries(callables(twin));
  // The recorded dapp had a stand-in for the node's own `iccf_proof`.
  const expected = callables(real).filter(([name]) => name !== 'main:iccf_proof');

  expect(expected).toHaveLength(102);
  expect(offered).toMatchObject(Object.fromEntries(expected));
});

test('every struct and enum that FT4 declares here is declared as on the real chain', async () => {
  const { real, twin } = await answers('ft4-1.1.0', 'ft4', 'app structure as GTV');
  const declared = Object.values(twin.modules).flatMap(({ name, structs = {}, enums = {} }) => [
    ...Object.keys(structs).map((key) => [name, 'structs', key]),
    ...Object.keys(enums).map((key) => [name, 'enums', key]),
  ]);
  // The recorded dapp does not import the query that takes this filter.
  for (const [name, section, key] of declared.filter(([, , key]) => key !== 'account_link_filter')) {
    expect.soft(twin.modules[name][section][key], key).toEqual(real.modules[name][section][key]);
  }
  expect(declared.length).toBeGreaterThan(30);
});
