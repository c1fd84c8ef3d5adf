import { readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** A file that waits for CometBFT's build would keep a worker from the others. */
class CometBftLast extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const waits = (file: TestSpecification) => readFileSync(file.moduleId).includes('waitForCometBft');
    const sorted = await super.sort(files);
    return [...sorted.filter((file) => !waits(file)), ...sorted.filter(waits)];
  }
}

const tooLong = process.env.LATCHKEY_LONG_FAULTS ? [] : ['test/faults/long/**'];

export default defineConfig({
  test: {
    reporters: ['default', ['json', { outputFile: '.cache/unit.json' }]],
    maxWorkers: 3,
    sequence: { sequencer: CometBftLast },
    // Loading the wallet anew for each file would take longer than the tests do.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    unstubGlobals: true,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000, interval: 40 } },
    projects: [
      { extends: true, test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: tooLong } },
      { extends: true, test: { name: 'live', include: ['test/live/*.live.ts'] } },
      { extends: true, test: { name: 'keep', include: ['test/releases/*.keep.ts'] } },
      { extends: true, test: { name: 'bench', include: ['test/bench/*.bench.ts'], testTimeout: 600_000 } },
    ],
  },
});
