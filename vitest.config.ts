import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    reporters: ['default', ['json', { outputFile: '.cache/unit.json' }]],
    maxWorkers: 2,
    // Loading the wallet anew for each file would take longer than the tests do.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    unstubGlobals: true,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000, interval: 20 } },
    projects: [
      { extends: true, test: { name: 'unit', include: ['test/**/*.test.ts'] } },
      { extends: true, test: { name: 'live', include: ['test/live/*.live.ts'] } },
      { extends: true, test: { name: 'keep', include: ['test/releases/*.keep.ts'] } },
      { extends: true, test: { name: 'bench', include: ['test/bench/*.bench.ts'], testTimeout: 600_000 } },
    ],
  },
});
