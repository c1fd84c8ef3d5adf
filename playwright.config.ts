import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/e2e',
  timeout: 300_000,
  expect: { timeout: 60_000 },
  workers: 1,
  forbidOnly: true,
  reporter: [['list'], ['json']],
  projects: [
    // Only on Linux can the keychain be taken away from one process.
    {
      name: 'e2e',
      testDir: 'test',
      testMatch: [
        'test/e2e/*.spec.ts',
        `test/faults/${process.env.LATCHKEY_LONG_FAULTS ? '**/' : ''}*.spec.ts`,
      ],
      testIgnore: process.platform === 'linux' ? [] : '*.linux.spec.ts',
    },
    { name: 'packages', testDir: 'test/packages' },
    { name: 'tour', testMatch: '*.tour.ts' },
    { name: 'pictures', testMatch: '*.pictures.ts' },
  ],
});
