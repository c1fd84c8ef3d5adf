import { afterAll, beforeAll, describe } from 'vitest';
import { startSandbox } from '../../../main/sandbox/sandbox.ts';
import { chainScenarios } from '../../live/scenarios.ts';
import { recordedDapp } from '../../support/sandbox.ts';

describe.for(['ft4', 'ft4-v2', 'ft3'])("on the sandbox's twin of the recorded chain %s", (name) => {
  let sandbox = null;
  beforeAll(async () => {
    sandbox = await startSandbox({ chains: [recordedDapp(name)] });
  });
  afterAll(() => sandbox.close());

  chainScenarios(recordedDapp(name).library, () => ({ url: sandbox.url, chain: sandbox.chains[0].rid }));
});
