import { startSandbox } from '../main/sandbox/sandbox.ts';
import type { Reply } from '../shared/contract/index.ts';
import { toFailure } from '../shared/errors.ts';

const [dataDir, preferredPort] = process.argv.slice(2);
const notifyParent = (reply: Reply<string>) => process.parentPort.postMessage(reply);

try {
  const sandbox = await startSandbox({ dataDir, port: Number(preferredPort) }).catch(() =>
    startSandbox({ dataDir, port: 0 }),
  );
  process.parentPort.once('message', () => sandbox.close().finally(() => process.exit()));
  notifyParent({ ok: true, value: sandbox.url });
} catch (error) {
  notifyParent({ ok: false, failure: toFailure(error) });
}
