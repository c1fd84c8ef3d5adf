import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { LatchkeyError } from '../shared/errors.ts';

export class ElectronMissingError extends LatchkeyError {
  override name = 'ElectronMissingError';

  constructor(cause: unknown) {
    super(
      'Electron cannot be started. Run "npm install electron", or name its program in LATCHKEY_ELECTRON.',
      {
        cause,
      },
    );
  }
}

export function electronProgram(): string {
  return process.env.LATCHKEY_ELECTRON || fetchElectron();
}

/** The electron package downloads its program on first use. What it says then is no part of our output. */
function fetchElectron(): string {
  const require = createRequire(import.meta.url);
  const installer = require.resolve('electron/install.js');
  if (!existsSync(join(dirname(installer), 'path.txt'))) {
    console.error('Downloading Electron, once.');
    execFileSync(process.execPath, [installer], { stdio: 'ignore' });
  }
  return require('electron');
}
