import { afterAll, beforeAll, describe } from 'vitest';
import { startSandbox } from '../../main/sandbox/sandbox.ts';
import { rounds } from '../faults/form.ts';
import { chainScenarios } from '../live/scenarios.ts';
import { recordedDapp } from './sandbox.ts';

/** The live scenarios, on the sandbox's twins of these recorded chains. */
export const twinScenarios = (names) =>
  describe.for(names)("on the sandbox's twin of the recorded chain %s", (name) => {
    let sandbox = null;
    beforeAll(async () => {
      sandbox = await startSandbox({ chains: [recordedDapp(name)] });
    });
    afterAll(() => sandbox.close());

    chainScenarios(recordedDapp(name).library, () => ({ url: sandbox.url, chain: sandbox.chains[0].rid }), {
      withTeams: rounds(false, true),
    });
  });
