// The installed program is the wallet and the command line in one.
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { app } from 'electron';
import { arrivalsIn, ownArguments } from './arguments.ts';
import { loadFromCodeCache } from './code-cache.ts';

/** The command line is built with the libraries, apart from the app, and a plain launch does not load it. */
const commandLine = (): typeof import('./cli/commands.ts') => createRequire(import.meta.url)('./commands.js');

/** What a shell reports of a program that SIGTERM has ended. */
const TERMINATED = 143;

const defaultFolder = app.getPath('userData');
const dataFolder = resolve(process.env.LATCHKEY_HOME || defaultFolder);
// Chromium keeps its lock there too, which makes it one instance a data folder.
app.setPath('userData', join(dataFolder, 'chromium'));
// No cookie is kept, so Chromium has no business in the keychain.
app.commandLine.appendSwitch('password-store', 'basic');
app.commandLine.appendSwitch('use-mock-keychain');

const args = ownArguments(process.argv, process.defaultApp === true);
const arrivals = arrivalsIn(args, (name) => commandLine().isCommand(name));

if (arrivals) {
  loadFromCodeCache();
  void import('./launch.ts').then(({ launch }) => launch({ dataFolder, defaultFolder, arrivals }));
} else {
  app.dock?.hide();
  // Node calls SQLite experimental on every run: here, and by this variable in the database's worker.
  process.removeAllListeners('warning');
  process.env.NODE_NO_WARNINGS = '1';
  // Chromium takes the signals for itself, and turns them into this.
  app.on('before-quit', (event) => {
    event.preventDefault();
    // Quitting would end with 0, which a script takes for success.
    if (!process.emit('SIGTERM', 'SIGTERM')) app.exit(TERMINATED);
  });
  void commandLine()
    .runCommandLine(args)
    .then(() => process.stdout.write('', () => app.exit(Number(process.exitCode ?? 0))));
}
