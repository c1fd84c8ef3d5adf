import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { root } from '../../scripts/setup/run.js';
import { contract } from '../../shared/contract/index.ts';

test("the built preload passes on the contract's calls, and no other", async () => {
  const page = {};
  const electron = {
    contextBridge: { exposeInMainWorld: (name, api) => Object.assign(page, { [name]: api }) },
    ipcRenderer: { invoke: (_channel, name) => name },
  };
  runInNewContext(readFileSync(join(root, 'dist/preload/preload.cjs'), 'utf8'), { require: () => electron });
  for (const name of Object.keys(contract)) expect(await page.latchkey.call(name, {})).toBe(name);
  await expect(page.latchkey.call('constructor', {})).rejects.toThrow('There is no such call.');
});
