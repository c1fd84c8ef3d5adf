import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../scripts/setup/run.js';

test("the window is built with React's production code, the one that gives its errors by number", () => {
  const assets = join(root, 'dist/renderer/assets');
  const scripts = readdirSync(assets).filter((name) => name.endsWith('.js'));
  expect(scripts.some((name) => readFileSync(join(assets, name)).includes('Minified React error'))).toBe(
    true,
  );
});
