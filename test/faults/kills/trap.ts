import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';

/** The calls to the database by which these jobs change it. */
const WRITES =
  /^(keys\.mirror|preferences\.set|snapshot\.merge|signatures\.add|outbox\.(add|update)|proposals\.(save|remove)|broadcasts\.(add|keep|end))$/;

/**
 * Runs in main. A random time would nearly always fall in the stretching of a passphrase or in a wait, so
 * the moments are counted instead: one before each write or post, and one `pause` ms after it has begun.
 */
function setTrap({ app, session }, { writes, fatal, pause, noteFile }) {
  const isSet = 'trap' in globalThis;
  globalThis.trap = { moments: 0, fatal, pause };
  if (isSet) return;

  function pass(moment, pause = 0) {
    if (++globalThis.trap.moments !== globalThis.trap.fatal) return;
    // Main stands still, while the database's worker and the keychain's thread go on.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    process.getBuiltinModule('node:fs').writeFileSync(noteFile, moment);
    process.kill(process.pid, 'SIGKILL');
  }
  function watch(owner, method, nameOf) {
    const original = owner[method];
    owner[method] = function (...args) {
      const name = nameOf(...args);
      if (name) pass(`before ${name}`);
      const result = original.apply(this, args);
      if (name) pass(`during ${name}`, globalThis.trap.pause);
      return result;
    };
  }

  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const { DatabaseSync } = process.getBuiltinModule('node:sqlite');
  const keytar = process.getBuiltinModule('node:module').createRequire(`${app.getAppPath()}/`)('keytar');
  watch(keytar, 'setPassword', () => 'a write to the keychain');
  watch(Worker.prototype, 'postMessage', ({ repository, method }) => {
    return writes.exec(`${repository}.${method}`)?.[0];
  });
  watch(DatabaseSync.prototype, 'exec', (sql) => sql === 'RELEASE work' && "the relay's commit");
  watch(session.fromPartition('network'), 'fetch', (url, { method }) => {
    return method === 'POST' && url.includes('/tx/') && 'a post';
  });
}

/**
 * Does the work, and has the app killed at its moment number `fatal`. Gives that moment's name or, if the
 * work came to its end first, how many moments it had.
 */
export async function underTrap(app, work, { fatal = 0, pause = 0 } = {}) {
  const noteFile = `${app.home}-killed`;
  const set = (fatal) => app.inMain(setTrap, { writes: WRITES, fatal, pause, noteFile });
  const ended = once(app.electron.process(), 'exit');
  rmSync(noteFile, { force: true });
  await set(fatal);
  let isDone = false;
  try {
    await work();
    isDone = true;
    const moments = await app.inMain(() => {
      globalThis.trap.fatal = 0;
      return globalThis.trap.moments;
    });
    return { isDone, moments };
  } catch (error) {
    const killedAt = readNote(noteFile, error);
    const [, signal] = await ended;
    // Windows has no signals, and ends the process just as abruptly.
    if (signal !== 'SIGKILL' && process.platform !== 'win32') throw error;
    return { isDone, killedAt };
  }
}

function readNote(file, otherwise) {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    throw otherwise;
  }
}
