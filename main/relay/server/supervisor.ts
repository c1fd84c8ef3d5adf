import { type ChildProcess, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { LatchkeyError } from '../../../shared/errors.ts';
import { LOOPBACK } from '../../io/http-server.ts';
import type { RelayFolder } from './folders.ts';

const RESTART_DELAY_MS = { first: 200, longest: 30_000 };
/** A run this long was a sound one, so the restart after it is quick again. */
const STABLE_RUN_MS = 60_000;
const GRACE_MS = 10_000;
export const HEARTBEAT_MS = 1000;
/**
 * In heartbeats. A partition that lasts has CometBFT dial its peers ever more seldom, and in the end never. An idle
 * set makes a block a minute, so one that has made none for this long loses nothing by a start, which dials at once.
 */
const PATIENCE = { starting: 120, silent: 30, sameHeight: 600 };
/** In a group of their own, they do not get a terminal's Ctrl+C, and are stopped in the right order. */
const OWN_GROUP = { detached: process.platform !== 'win32' };
/** For the last lines of a process that has ended. One that it started may hold its pipes open for ever. */
const DRAIN_TIMEOUT_MS = 500;
/** After this line, as on a full disk, CometBFT runs on and answers, but never votes again. */
const HALTED = /CONSENSUS FAILURE/;
/** CometBFT logs these at its level "error", but they only say that a peer or a client came or went. */
const ROUTINE = /Error dialing peer|Stopping peer for error|Connection failed|failed to write responses/;

export interface Programs {
  cometbft: string;
  /** Sends its height to its parent once it listens and at each heartbeat, and ends when its parent does. */
  application: [program: string, ...args: string[]];
}

interface Supervision {
  signal: AbortSignal;
  say(line: string): void;
  heartbeatMs?: number;
}

class RelayStartError extends LatchkeyError {
  override name = 'RelayStartError';
}

/**
 * Keeps one relay's two processes running until the signal aborts. CometBFT exits with code 0 when its application
 * dies, so any exit counts: both are stopped and started again, the application first.
 * Only a failure of the very first start ends it, since that is a mistake which no restart mends.
 */
export async function supervise(
  relay: RelayFolder,
  programs: Programs,
  supervision: Supervision,
): Promise<void> {
  const { signal, say } = supervision;
  let delay = RESTART_DELAY_MS.first;
  for (let isFirst = true; !signal.aborted; isFirst = false) {
    const began = performance.now();
    const { ended, hasStarted } = await runOnce(relay, programs, supervision);
    if (signal.aborted) return;
    const wasSound = performance.now() - began > STABLE_RUN_MS;
    if (isFirst && !hasStarted && !wasSound) {
      throw new RelayStartError(`${relay.name} did not start. ${ended} The reason is above.`);
    }
    if (wasSound) delay = RESTART_DELAY_MS.first;
    say(`${ended} Starting both again in ${delay / 1000} s.`);
    await sleep(delay, undefined, { signal }).catch(() => undefined);
    delay = Math.min(2 * delay, RESTART_DELAY_MS.longest);
  }
}

async function runOnce(
  relay: RelayFolder,
  programs: Programs,
  { signal, say, heartbeatMs = HEARTBEAT_MS }: Supervision,
) {
  const { promise: aborted, resolve: abort } = Promise.withResolvers<string>();
  const onAbort = () => abort('');
  signal.addEventListener('abort', onAbort);

  const [program, ...args] = programs.application;
  const app = watch(
    'The application',
    spawn(program, args, { ...OWN_GROUP, stdio: ['ignore', 'pipe', 'pipe', 'ipc'] }),
    say,
  );
  const listening = new Promise<null>((resolve) => app.child.once('message', () => resolve(null)));
  const stuck = whenStuck(app.child, heartbeatMs);
  const early = await Promise.race([listening, stuck, app.ended, aborted]);
  const start = ['start', '--home', relay.path, '--proxy_app', `tcp://${LOOPBACK}:${relay.applicationPort}`];
  // Either would outrank `--home`, and so run another folder's validator key.
  const env = { ...process.env, CMTHOME: undefined, TMHOME: undefined };
  // CometBFT logs even an orderly stop as a row of errors.
  const untilStop = (line: string) => signal.aborted || say(line);
  const comet =
    early === null
      ? watch('CometBFT', spawn(programs.cometbft, start, { ...OWN_GROUP, env }), untilStop)
      : undefined;
  const ended = await Promise.race([
    stuck,
    app.ended,
    aborted,
    ...(comet ? [comet.ended, comet.halted] : []),
  ]);

  signal.removeEventListener('abort', onAbort);
  await comet?.stop();
  await app.stop();
  // When it is stopped or loses its application, CometBFT ends with 0. A fault of its ports or files gives 1.
  return { ended, hasStarted: comet !== undefined && !comet.child.exitCode };
}

/** It counts beats and not time, so that a computer which wakes from sleep takes nothing for stuck. */
function whenStuck(app: ChildProcess, heartbeatMs: number): Promise<string> {
  const { promise, resolve } = Promise.withResolvers<string>();
  let height: unknown;
  let [silent, sameHeight] = [0, 0];
  app.on('message', (told) => {
    if (told !== height) sameHeight = 0;
    [height, silent] = [told, 0];
  });
  const seconds = (beats: number) => `${(beats * heartbeatMs) / 1000} s`;
  const timer = setInterval(() => {
    if (++silent >= (height === undefined ? PATIENCE.starting : PATIENCE.silent)) {
      resolve(`The application has not answered for ${seconds(silent)}.`);
      // It would not hear a request to end, and CometBFT's own stop waits for it.
      app.kill('SIGKILL');
    } else if (++sameHeight >= PATIENCE.sameHeight)
      resolve(`There has been no block for ${seconds(sameHeight)}.`);
  }, heartbeatMs);
  app.on('close', () => clearInterval(timer)).on('error', () => clearInterval(timer));
  return promise;
}

function watch(name: string, child: ChildProcess, say: (line: string) => void) {
  const halted = Promise.withResolvers<string>();
  const outputs = [child.stdout, child.stderr].filter((output) => output !== null);
  for (const input of outputs) {
    createInterface({ input }).on('line', (line) => {
      if (HALTED.test(line)) halted.resolve(`${name} has stopped voting.`);
      else if (ROUTINE.test(line)) return;
      say(line);
    });
  }
  child.on('exit', async () => {
    await sleep(DRAIN_TIMEOUT_MS, undefined, { ref: false });
    for (const output of outputs) output.destroy();
  });
  const ended = new Promise<string>((resolve) => {
    child.on('error', (error) => resolve(`${name} could not be run (${error.message}).`));
    child.on('close', (code, signal) => resolve(`${name} ended (${signal ?? `code ${code}`}).`));
  });
  async function stop(): Promise<void> {
    child.kill('SIGTERM');
    const last = setTimeout(() => child.kill('SIGKILL'), GRACE_MS);
    await ended;
    clearTimeout(last);
  }
  return { child, ended, halted: halted.promise, stop };
}
