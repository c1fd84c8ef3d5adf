import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { supervise } from '../../../main/relay/server/supervisor.ts';
import { temporaryFolder } from '../../support/wallet.ts';

/** Supervises a stand-in for CometBFT, which is a line of shell, and gives the lines that are said. */
function supervised(script, { beats = 'echo 1 >&3; exec sleep 600', heartbeatMs = undefined } = {}) {
  const path = temporaryFolder();
  const cometbft = join(path, 'cometbft');
  writeFileSync(cometbft, `#!/bin/sh\n${script}`, { mode: 0o755 });
  const application = ['/bin/sh', '-c', beats];
  const [said, stop] = [[], new AbortController()];
  const watching = { signal: stop.signal, say: (line) => said.push(line), heartbeatMs };
  const running = supervise(
    { path, name: 'relay-1', applicationPort: 1 },
    { cometbft, application },
    watching,
  );
  const end = () => {
    stop.abort();
    return running;
  };
  onTestFinished(end);
  return Object.assign(() => said, { end });
}

test('a CometBFT that runs on after a failure of its consensus is started again', async () => {
  await expect
    .poll(supervised('echo "E[…] CONSENSUS FAILURE!!! err=no space left on device"; exec sleep 600'))
    .toContain('CometBFT has stopped voting. Starting both again in 0.4 s.');
});

test('an end is noticed although a process that was left behind holds the pipes', async () => {
  // The loop ends at its first line after the supervisor has let go of the pipe.
  await expect
    .poll(supervised('while echo Connection failed; do sleep 0.1; done &'))
    .toContain('CometBFT ended (code 0). Starting both again in 0.2 s.');
});

test("CometBFT's home is the relay's folder, whatever the environment names", async () => {
  vi.stubEnv('CMTHOME', '/another/validator');
  await expect.poll(supervised('echo "home: $CMTHOME"; exec sleep 600')).toContain('home: ');
});

test('a stop that was asked for shows none of the errors that CometBFT logs on its way out', async () => {
  const said = supervised('trap "echo E: already stopped; exit" TERM; echo up; while :; do sleep 0.1; done');
  await expect.poll(said).toContain('up');
  await said.end();
  expect(said()).toEqual(['up']);
});

test('an application that falls silent is started again, also if it is deaf to a request to end', async () => {
  const beats = 'trap "" TERM; echo 1 >&3; exec sleep 600';
  await expect
    .poll(supervised('exec sleep 600', { beats, heartbeatMs: 20 }))
    .toContain('The application has not answered for 0.6 s. Starting both again in 0.2 s.');
});

test('a relay that answers but stays at one height is started again, so that it dials its peers anew', async () => {
  const beats = 'while echo 7 >&3; do sleep 0.02; done';
  await expect
    .poll(supervised('exec sleep 600', { beats, heartbeatMs: 10 }))
    .toContain('There has been no block for 6 s. Starting both again in 0.2 s.');
});
