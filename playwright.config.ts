import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/e2e',
  outputDir: 'test-results',
  timeout: 120_000,
  expect: { timeout: 20_000 },
  workers: 1,
  forbidOnly: true,
  reporter: [['list'], ['json', { outputFile: '.cache/e2e.json' }]],
  projects: [
    // Only on Linux can the keychain be taken away from one process.
    {
      name: 'e2e',
      testMatch: '*.spec.ts',
      testIgnore: process.platform === 'linux' ? [] : '*.linux.spec.ts',
    },
    { name: 'tour', testMatch: '*.tour.ts' },
  ],
});
